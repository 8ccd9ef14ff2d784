import { tryParseJson } from '../../common/json.ts';
import { recordSize } from '../../common/record-size.ts';
import type { Change } from '../../protocol/sync.ts';
import type { Database, Tables } from '../database/database.ts';
import { prepareQuery } from '../database/prepared.ts';
import { upsert } from '../database/upsert.ts';
import { keepEarlierValues } from '../history/states.ts';
import { getCounters } from '../metrics/counters.ts';
import { nextRevision } from './cursor.ts';
import { describeKey, hashText } from './keys.ts';
import { maintainIfDue } from './maintenance.ts';
import { fromColumn, measureRecord, toChunks, toColumn } from './rows.ts';
import type { StreamTransaction } from './streams.ts';

export type RecordRow = Tables['records'];

export interface RecordWrite {
  key: string;
  version: number;
  text: string | null;
  isAutomatic?: boolean;
  recovers?: number;
  /** The row that it replaces, from `readRecords`. */
  previous: RecordRow | undefined;
}

/** Says that a user has installed or uninstalled a bundle. */
export interface InstallChange {
  userId: string;
  slug: string;
  revision: number;
}

export const INSTALLS_TOPIC = 'installs';
const INSTALL_KEY = /^install\/([a-z0-9-]{1,200})$/;
export const DATA_VERSION = 1;

export const CHANGE_COLUMNS = [
  'key_json',
  'version',
  'text_json',
  'revision',
  'edited_revision',
  'recovers',
] as const;

const selectRecords = prepareQuery((db, streamId: string, keyHashes: string[]) =>
  db.selectFrom('records').selectAll().where('stream_id', '=', streamId).where('key_hash', 'in', keyHashes),
);

// What follows from the key is kept, so that its index is not written again.
const upsertRecords = prepareQuery((db, rows: RecordRow[]) =>
  upsert(db, 'records', rows, ['stream_id', 'key_hash'], ['collection', 'group_hash', 'key_json']),
);

/** Returns the stored rows of some keys, tombstones included, by key. */
export async function readRecords(
  db: Database,
  streamId: string,
  keys: string[],
): Promise<Map<string, RecordRow>> {
  const found = new Map<string, RecordRow>();
  for (const chunk of toChunks(keys)) {
    for (const row of await selectRecords(db, streamId, chunk.map(hashText)))
      found.set(JSON.parse(row.key_json), row);
  }
  return found;
}

export function toChange(row: Pick<RecordRow, (typeof CHANGE_COLUMNS)[number]>): Change {
  return {
    key: JSON.parse(row.key_json),
    version: row.version,
    text: fromColumn(row.text_json),
    revision: row.revision,
    editedRevision: row.edited_revision,
    ...(row.recovers && { recovers: row.recovers }),
  };
}

/** Returns the hash of the files that a record needs. It is empty if an install names none, and `null` if it needs none. */
export function getFileHash(key: string, text: string | null): string | null {
  if (text === null || !key.startsWith('install/')) return null;
  const { hash } = Object(tryParseJson(text));
  return typeof hash === 'string' && /^[0-9a-f]{64}$/.test(hash) ? hash : '';
}

/**
 * Writes records of distinct keys under one new revision, which it returns. `keepState` puts the state that they
 * replace in the history, however recent it is.
 */
export async function writeRecords(
  transaction: StreamTransaction,
  writes: RecordWrite[],
  { keepState = false } = {},
): Promise<number> {
  const { trx, stream, caller, now } = transaction;
  const revision = await nextRevision(transaction);
  transaction.onCommit.push(() => {
    getCounters(transaction.context).writtenRecords += writes.length;
  });
  await keepEarlierValues(transaction, writes, keepState);
  const rows = writes.map(({ key, version, text, isAutomatic, recovers, previous }): RecordRow => {
    const { collection, group, name = key } = describeKey(key, previous);
    const size = measureRecord(key, text);
    stream.used_bytes += size - (previous?.size ?? 0);
    return {
      stream_id: stream.id,
      key_hash: previous?.key_hash ?? hashText(key),
      collection,
      group_hash: group?.hash ?? null,
      revision,
      edited_revision: isAutomatic ? (previous?.edited_revision ?? 0) : revision,
      recovers: recovers ?? null,
      version,
      size,
      length: recordSize(name, text ?? undefined),
      file_hash: getFileHash(key, text),
      device_name: caller.name,
      written_at: now,
      key_json: JSON.stringify(key),
      text_json: toColumn(text),
    };
  });
  for (const chunk of toChunks(rows)) await upsertRecords(trx, chunk);
  announceInstalls(transaction, writes, revision);
  await maintainIfDue(transaction);
  return revision;
}

function announceInstalls(
  { context, stream, onCommit }: StreamTransaction,
  writes: RecordWrite[],
  revision: number,
): void {
  for (const { key, text, previous } of writes) {
    const slug = key.match(INSTALL_KEY)?.[1];
    if (!slug || (text === null) === ((previous?.text_json ?? null) === null)) continue;
    const change: InstallChange = { userId: stream.owner_id, slug, revision };
    onCommit.push(() => context.broker.publish(INSTALLS_TOPIC, change));
  }
}

export function isChange({ text, previous }: Pick<RecordWrite, 'text' | 'previous'>): boolean {
  return toColumn(text) !== (previous?.text_json ?? null);
}

/** Returns whether the account has room for this many more bytes. Whatever frees space always fits. */
export function fitsQuota({ context, stream }: StreamTransaction, growth: number): boolean {
  return growth <= 0 || stream.used_bytes + growth <= context.config.quotaBytes;
}
