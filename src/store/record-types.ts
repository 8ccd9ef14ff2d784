import { isSecretKey } from '../protocol/data-keys.ts';
import { CARD_VERSION, PAGE_VERSION, PREF_VERSION } from '../protocol/layout-records.ts';
import { isDevicePref } from './pref-names.ts';

/**
 * Where a record may go. An `account` record is the same wherever the user's desktop is. A `device` record
 * describes this browser. A `secret` record never leaves it, not even in a backup.
 */
export type Scope = 'account' | 'device' | 'secret';

export interface RecordType {
  /** The version that this code writes. */
  version: number;
  scope: Scope | ((key: string) => Scope);
  /** By version: each converts a value of that version to the next. */
  migrations?: Record<number, (value: never) => object>;
}

/** A card in version 1, which had one layout and no pages. */
export interface CardVersion1 {
  id: string;
  widgetId: string;
  position?: { x: number; y: number };
  size?: { width: number; height: number };
  paused?: boolean;
}

/** The page of a desktop that has never had another. */
export const HOME_PAGE_ID = 'home';

function migrateCard({ id, widgetId, position, size, paused }: CardVersion1): object {
  const number = Number(id.slice(widgetId.length).match(/^#([1-9]\d{0,8})$/)?.[1] ?? 1);
  const wide = (position || size) && { position, size };
  return { widgetId, number, pageId: HOME_PAGE_ID, order: 0, wide, paused };
}

/** The store's record types, by the first segment of their keys. */
export const RECORD_TYPES = {
  // A tab of the first release writes data too, and discards its own write to a record of a higher version.
  data: { version: 1, scope: (key) => (isSecretKey(key) ? 'secret' : 'account') },
  card: { version: CARD_VERSION, scope: 'account', migrations: { 1: migrateCard } },
  page: { version: PAGE_VERSION, scope: 'account' },
  pref: {
    version: PREF_VERSION,
    scope: (key) => (isDevicePref(key.slice('pref/'.length)) ? 'device' : 'account'),
  },
  install: { version: 1, scope: 'account' },
  entry: {
    version: 2,
    scope: 'device',
    migrations: { 1: (row: object) => ({ ...row, includesInstall: true }) },
  },
  files: { version: 1, scope: 'device' },
  owner: { version: 1, scope: 'device' },
  choices: { version: 1, scope: 'device' },
  adopted: { version: 1, scope: 'device' },
  store: { version: 2, scope: 'device' },
  clock: { version: 1, scope: 'device' },
} satisfies Record<string, RecordType>;

type RecordTypeName = keyof typeof RECORD_TYPES;

export function findRecordType(key: string): RecordType | undefined {
  const [name = ''] = key.split('/', 1);
  return Object.hasOwn(RECORD_TYPES, name) ? RECORD_TYPES[name as RecordTypeName] : undefined;
}

export function getScope(key: string): Scope {
  const scope = findRecordType(key)?.scope ?? 'device';
  return typeof scope === 'function' ? scope(key) : scope;
}

/** Converts a value from `version` to the type's current one. Throws if no migrations lead there. */
export function migrateValue(type: RecordType, version: unknown, value: unknown): unknown {
  if (version === type.version) return value;
  const migrate = typeof version === 'number' && type.migrations?.[version];
  if (!migrate) throw new TypeError(`There is no migration from version ${String(version)}.`);
  return migrateValue(type, version + 1, migrate(value as never));
}
