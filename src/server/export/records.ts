import { SERVER_LIMITS } from '../../protocol/limits.ts';
import type { Database } from '../database/database.ts';

export interface StoredRecord {
  key: string;
  version: number;
  text: string;
  /** What it costs of its bundle's quota. */
  length: number;
  fileHash: string | null;
}

/** The collections of each kind of record. Any other collection is one bundle's data. */
const COLLECTIONS = { layout: ['card', 'page', 'pref'], install: ['install'] };
const NON_DATA_COLLECTIONS = Object.values(COLLECTIONS).flat();

const MAX_ROWS_PER_READ = 500;

/**
 * Reads a stream's records of one kind, a few megabytes at a time. It takes no transaction, because on SQLite a
 * slow download would then hold up every account. A record that changes meanwhile is read once, old or new.
 */
export async function* readAllRecords(
  db: Database,
  streamId: string,
  kind: keyof typeof COLLECTIONS | 'data',
): AsyncGenerator<StoredRecord> {
  const all = db
    .selectFrom('records')
    .where('stream_id', '=', streamId)
    .where('text_json', 'is not', null)
    .$call((query) =>
      kind === 'data'
        ? query.where('collection', 'not in', NON_DATA_COLLECTIONS)
        : query.where('collection', 'in', COLLECTIONS[kind]),
    )
    .orderBy('key_hash');
  for (let after = ''; ; ) {
    const remaining = all.where('key_hash', '>', after);
    const sizes = await remaining.select(['key_hash', 'size']).limit(MAX_ROWS_PER_READ).execute();
    let bytes = 0;
    const last =
      sizes.find(({ size }) => {
        bytes += size;
        return bytes > SERVER_LIMITS.batchLength;
      }) ?? sizes.at(-1);
    if (!last) return;
    after = last.key_hash;
    for (const row of await remaining.where('key_hash', '<=', after).selectAll().execute()) {
      const { key_json, text_json, version, length, file_hash } = row;
      const text = JSON.parse(text_json as string);
      yield { key: JSON.parse(key_json), version, text, length, fileHash: file_hash };
    }
  }
}
