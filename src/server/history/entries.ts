import { DeskshopError } from '../../common/errors.ts';
import type { HistoryEntry } from '../../protocol/history.ts';
import type { Database, Tables } from '../database/database.ts';
import { type RecordRow, readRecords } from '../sync/records.ts';
import { fromColumn } from '../sync/rows.ts';
import { RETENTION_MS } from './prune.ts';

export type EntryRow = Tables['history_entries'];

/** A value that restoring an entry would change. */
export interface Difference {
  key: string;
  text: string | null;
  previous: RecordRow | undefined;
}

interface EntryFilter {
  collection?: string;
  groupHashes?: string[];
  onlyNew?: boolean;
}

const MAX_LISTED = 500;
const LISTED_COLUMNS = ['id', 'kind', 'saved_at', 'is_new', 'device_name', 'group_json'] as const;

export function toEntry(row: Pick<EntryRow, (typeof LISTED_COLUMNS)[number]>): HistoryEntry {
  const [slug, cardId] = JSON.parse(row.group_json);
  const savedAt = new Date(row.saved_at).toISOString();
  return {
    id: row.id,
    kind: row.kind,
    slug,
    cardId,
    savedAt,
    deviceName: row.device_name,
    isNew: !!row.is_new,
  };
}

/** Lists entries, newest first. Expired ones are left out, as they are deleted only with the next write. */
export async function listEntries(
  db: Database,
  streamId: string,
  now: number,
  filter: EntryFilter,
): Promise<HistoryEntry[]> {
  let query = db
    .selectFrom('history_entries')
    .select(LISTED_COLUMNS)
    .where('stream_id', '=', streamId)
    .where((where) => where('is_new', '=', 1).or('created_at', '>=', now - RETENTION_MS));
  if (filter.collection) query = query.where('collection', '=', filter.collection);
  if (filter.groupHashes) query = query.where('group_hash', 'in', filter.groupHashes);
  if (filter.onlyNew) query = query.where('kind', '=', 'conflict').where('is_new', '=', 1);
  const rows = await query
    .orderBy('saved_at', 'desc')
    .orderBy('revision', 'desc')
    .limit(MAX_LISTED)
    .execute();
  return rows.map(toEntry);
}

export async function requireEntry(db: Database, streamId: string, id: string): Promise<EntryRow> {
  const query = db
    .selectFrom('history_entries')
    .selectAll()
    .where('stream_id', '=', streamId)
    .where('id', '=', id);
  const entry = await query.executeTakeFirst();
  if (entry) return entry;
  throw new DeskshopError('not_found', 'That entry is no longer in the history. Choose another.');
}

export async function readDifferences(db: Database, entry: EntryRow): Promise<Difference[]> {
  const { stream_id, collection, group_hash, revision } = entry;
  const wanted = new Map<string, string | null>();
  if (entry.key_json !== null) wanted.set(JSON.parse(entry.key_json), entry.text_json);
  else {
    // A record that was written since had no value then, unless one was kept.
    const written = await db
      .selectFrom('records')
      .select('key_json')
      .where((where) => where.and({ stream_id, collection, group_hash }))
      .where('revision', '>', revision)
      .execute();
    const kept = await db
      .selectFrom('history_values')
      .select(['key_json', 'text_json'])
      .where((where) => where.and({ stream_id, group_hash }))
      .where('from_revision', '<=', revision)
      .where('to_revision', '>', revision)
      .execute();
    for (const { key_json } of written) wanted.set(JSON.parse(key_json), null);
    for (const { key_json, text_json } of kept) wanted.set(JSON.parse(key_json), text_json);
  }
  const current = await readRecords(db, stream_id, [...wanted.keys()]);
  return [...wanted]
    .filter(([key, json]) => json !== (current.get(key)?.text_json ?? null))
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, json]) => ({ key, text: fromColumn(json), previous: current.get(key) }));
}
