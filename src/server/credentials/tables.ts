import { primaryKey, required, userReference } from '../database/columns.ts';
import type { Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';

declare module '../database/database.ts' {
  interface Tables {
    /** A row never changes. To send a secret somewhere else, the user has to enter it again. */
    credentials: {
      id: string;
      user_id: string;
      slug: string;
      publisher: string;
      label: string;
      origins_json: string;
      created_at: number;
      encrypted_secret: string;
    };
  }
}

async function createTables({ schema }: Database): Promise<void> {
  await schema
    .createTable('credentials')
    .addColumn('id', 'text', primaryKey)
    .addColumn('user_id', 'text', userReference)
    .addColumn('slug', 'text', required)
    .addColumn('publisher', 'text', required)
    .addColumn('label', 'text', required)
    .addColumn('origins_json', 'text', required)
    .addColumn('created_at', 'bigint', required)
    .addColumn('encrypted_secret', 'text', required)
    .execute();
  await schema.createIndex('credentials_by_user').on('credentials').column('user_id').execute();
}

export const MIGRATIONS: Migration[] = [createTables];
