import type { ColumnDefinitionBuilder } from 'kysely';
import { primaryKey, required, userReference } from '../database/columns.ts';
import { blobType, type Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';

// A key or text may hold NUL or half of a surrogate pair, which a `text` column cannot. So the `_json` columns
// hold them as JSON strings. A key may also be too long for an index, so indexes use hashes.
declare module '../database/database.ts' {
  interface Tables {
    /** A set of records with one counter. Each account has one, under the account's id. */
    streams: {
      id: string;
      owner_id: string;
      revision: number;
      /** The latest revision among the tombstones that have been removed. */
      pruned_revision: number;
      /** The size of its records and files, which the quota limits. */
      used_bytes: number;
      /** At least the size of its history. */
      history_bytes: number;
      maintained_at: number;
    };
    /** The last revision that each run of the server has written, by which a restored database is recognised. */
    stream_writers: { stream_id: string; writer_id: string; revision: number; written_at: number };
    /** The result of each device's latest push. It outlives the token, as the device may sign in again. */
    stream_pushes: {
      stream_id: string;
      token_id: string;
      push_id: string;
      written_at: number;
      result_json: string;
    };
    records: {
      stream_id: string;
      key_hash: string;
      /** The first segment of the key, or for a bundle's data the hash of its slug. */
      collection: string;
      /** Names the records that share a history. */
      group_hash: string | null;
      revision: number;
      edited_revision: number;
      recovers: number | null;
      version: number;
      size: number;
      /** What it costs of its bundle's quota. */
      length: number;
      /** The files that an install refers to. */
      file_hash: string | null;
      device_name: string;
      written_at: number;
      key_json: string;
      /** `null` in a tombstone. */
      text_json: string | null;
    };
    /** Zipped bundles, by the hash of their content. */
    files: {
      stream_id: string;
      hash: string;
      /** The `id` in the manifest, which the bundle's cards refer to. */
      bundle_id: string;
      bundle_type: string;
      size: number;
      written_at: number;
      content: Uint8Array;
    };
    claims: { stream_id: string; name: string; token_id: string; expires_at: number };
  }
}

export const streamId = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder =>
  column.notNull().references('streams.id').onDelete('cascade');

async function createTables(db: Database): Promise<void> {
  const { schema } = db;
  await schema
    .createTable('streams')
    .addColumn('id', 'text', primaryKey)
    .addColumn('owner_id', 'text', userReference)
    .addColumn('revision', 'bigint', required)
    .addColumn('pruned_revision', 'bigint', required)
    .addColumn('used_bytes', 'bigint', required)
    .addColumn('history_bytes', 'bigint', required)
    .addColumn('maintained_at', 'bigint', required)
    .execute();
  await schema.createIndex('streams_by_owner').on('streams').column('owner_id').execute();
  await schema
    .createTable('stream_writers')
    .addColumn('stream_id', 'text', streamId)
    .addColumn('writer_id', 'text', required)
    .addColumn('revision', 'bigint', required)
    .addColumn('written_at', 'bigint', required)
    .addPrimaryKeyConstraint('stream_writers_key', ['stream_id', 'writer_id'])
    .execute();
  await schema
    .createTable('stream_pushes')
    .addColumn('stream_id', 'text', streamId)
    .addColumn('token_id', 'text', required)
    .addColumn('push_id', 'text', required)
    .addColumn('written_at', 'bigint', required)
    .addColumn('result_json', 'text', required)
    .addPrimaryKeyConstraint('stream_pushes_key', ['stream_id', 'token_id'])
    .execute();
  await schema
    .createTable('records')
    .addColumn('stream_id', 'text', streamId)
    .addColumn('key_hash', 'text', required)
    .addColumn('collection', 'text', required)
    .addColumn('group_hash', 'text')
    .addColumn('revision', 'bigint', required)
    .addColumn('edited_revision', 'bigint', required)
    .addColumn('recovers', 'bigint')
    .addColumn('version', 'integer', required)
    .addColumn('size', 'integer', required)
    .addColumn('length', 'integer', required)
    .addColumn('file_hash', 'text')
    .addColumn('device_name', 'text', required)
    .addColumn('written_at', 'bigint', required)
    .addColumn('key_json', 'text', required)
    .addColumn('text_json', 'text')
    .addPrimaryKeyConstraint('records_key', ['stream_id', 'key_hash'])
    .execute();
  await schema.createIndex('records_by_revision').on('records').columns(['stream_id', 'revision']).execute();
  await schema
    .createIndex('records_by_collection')
    .on('records')
    .columns(['stream_id', 'collection', 'group_hash'])
    .execute();
  await schema
    .createTable('files')
    .addColumn('stream_id', 'text', streamId)
    .addColumn('hash', 'text', required)
    .addColumn('bundle_id', 'text', required)
    .addColumn('bundle_type', 'text', required)
    .addColumn('size', 'integer', required)
    .addColumn('written_at', 'bigint', required)
    .addColumn('content', blobType(db), required)
    .addPrimaryKeyConstraint('files_key', ['stream_id', 'hash'])
    .execute();
  await schema
    .createTable('claims')
    .addColumn('stream_id', 'text', streamId)
    .addColumn('name', 'text', required)
    .addColumn('token_id', 'text', required)
    .addColumn('expires_at', 'bigint', required)
    .addPrimaryKeyConstraint('claims_key', ['stream_id', 'name'])
    .execute();
}

export const MIGRATIONS: Migration[] = [createTables];
