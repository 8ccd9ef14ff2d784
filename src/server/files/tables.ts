import { required, userReference } from '../database/columns.ts';
import { blobType, type Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';

declare module '../database/database.ts' {
  interface Tables {
    /** A folder exists as long as it has a file. */
    account_files: { user_id: string; path: string; content: Uint8Array; length: number; updated_at: number };
  }
}

async function createTables(db: Database): Promise<void> {
  await db.schema
    .createTable('account_files')
    .addColumn('user_id', 'text', userReference)
    .addColumn('path', 'text', required)
    .addColumn('content', blobType(db), required)
    .addColumn('length', 'integer', required)
    .addColumn('updated_at', 'bigint', required)
    .addPrimaryKeyConstraint('account_files_key', ['user_id', 'path'])
    .execute();
}

export const MIGRATIONS: Migration[] = [createTables];
