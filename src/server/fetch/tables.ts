import { required, userReference } from '../database/columns.ts';
import { blobType, type Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';

declare module '../database/database.ts' {
  interface Tables {
    /** Each account's cache of other sites' replies. Any row may be deleted at any time. */
    cached_replies: {
      user_id: string;
      /** The hash of the request. */
      key_hash: string;
      url_hash: string;
      size: number;
      fetched_at: number;
      fresh_until: number;
      /** The source has asked not to be called before this time. */
      retry_at: number;
      /** The reply, without its body. */
      reply_json: string;
      body: Uint8Array;
    };
  }
}

async function createTables(db: Database): Promise<void> {
  await db.schema
    .createTable('cached_replies')
    .addColumn('user_id', 'text', userReference)
    .addColumn('key_hash', 'text', required)
    .addColumn('url_hash', 'text', required)
    .addColumn('size', 'integer', required)
    .addColumn('fetched_at', 'bigint', required)
    .addColumn('fresh_until', 'bigint', required)
    .addColumn('retry_at', 'bigint', required)
    .addColumn('reply_json', 'text', required)
    .addColumn('body', blobType(db), required)
    .addPrimaryKeyConstraint('cached_replies_key', ['user_id', 'key_hash'])
    .execute();
}

export const MIGRATIONS: Migration[] = [createTables];
