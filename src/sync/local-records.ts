import { tryOrUndefined } from '../common/errors.ts';
import { isRecord, tryParseJson } from '../common/json.ts';
import { splitKey } from '../protocol/data-keys.ts';
import { isCardRecord, isPageRecord } from '../protocol/layout-records.ts';
import type { Change } from '../protocol/sync.ts';
import { type Envelope, readValue } from '../store/envelope.ts';
import { findRecordType, getScope, migrateValue, type RecordType } from '../store/record-types.ts';
import type { Store } from '../store/store.ts';
import type { SyncContext } from './context.ts';

export const INSTALL_PREFIX = 'install/';
export const isInstallKey = (key: string): boolean => key.startsWith(INSTALL_PREFIX);
export const isDataKey = (key: string): boolean => key.startsWith('data/');

const CHECKS: Record<string, (value: never) => unknown> = {
  card: isCardRecord,
  page: isPageRecord,
  pref: () => true,
  install: ({ hash, version, grants, catalog = '' }: Record<string, unknown>) =>
    [hash, version, catalog].every((field) => typeof field === 'string') && isRecord(grants),
};

/** Stands for a record that this release cannot read. It is neither sent nor replaced. */
export const UNREADABLE = Symbol('unreadable');
export type RecordText = string | undefined | typeof UNREADABLE;

/** Returns a stored record's text as it is sent: in its type's current version, or `undefined` if there is none. */
export function readLocalText({ baseUrl }: SyncContext, key: string, stored: unknown): RecordText {
  if (stored === undefined) return undefined;
  const type = findRecordType(key) as RecordType;
  const envelope = stored as Envelope;
  const text = tryOrUndefined(() => {
    if (isDataKey(key)) return envelope.v === type.version ? envelope.text : undefined;
    const value = readValue(type, envelope) as { catalog?: string };
    const isOwnCatalog = isInstallKey(key) && value.catalog?.startsWith(baseUrl);
    return JSON.stringify(isOwnCatalog ? { ...value, catalog: value.catalog?.slice(baseUrl.length) } : value);
  });
  return typeof text === 'string' ? text : UNREADABLE;
}

/** Returns a received record's text in its type's current version. Any client may have sent it, so it is checked. */
export function readRemoteText({ key, version, text }: Change): RecordText {
  const type = findRecordType(key);
  if (!type || version > type.version || getScope(key) !== 'account') return UNREADABLE;
  if (isDataKey(key) && !tryOrUndefined(() => splitKey(key))) return UNREADABLE;
  if (text === null || isDataKey(key)) return text ?? undefined;
  const checked = tryOrUndefined(() => {
    const value = migrateValue(type, version, tryParseJson(text));
    return CHECKS[key.slice(0, key.indexOf('/'))]?.(value as never) && JSON.stringify(value);
  });
  return typeof checked === 'string' ? checked : UNREADABLE;
}

/** Reads every record that syncs, as it is stored. */
export async function listLocalRecords({ database }: Store): Promise<[key: string, stored: unknown][]> {
  const lists = await Promise.all(['data/', 'card/', 'page/', 'pref/', INSTALL_PREFIX].map(database.list));
  return lists.flat().filter(([key]) => getScope(key) === 'account');
}
