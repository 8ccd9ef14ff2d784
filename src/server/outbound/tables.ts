import { primaryKey, required, userReference } from '../database/columns.ts';
import type { Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';

declare module '../database/database.ts' {
  interface Tables {
    /** The origins that the server may reach at a private address, for every account. */
    allowed_origins: { origin: string; allowed_at: number };
    /** The origins that members have asked an administrator to allow. */
    origin_requests: { origin: string; user_id: string; requested_at: number };
  }
}

async function createTables({ schema }: Database): Promise<void> {
  await schema
    .createTable('allowed_origins')
    .addColumn('origin', 'text', primaryKey)
    .addColumn('allowed_at', 'bigint', required)
    .execute();
  await schema
    .createTable('origin_requests')
    .addColumn('origin', 'text', required)
    .addColumn('user_id', 'text', userReference)
    .addColumn('requested_at', 'bigint', required)
    .addPrimaryKeyConstraint('origin_requests_key', ['user_id', 'origin'])
    .execute();
}

export const MIGRATIONS: Migration[] = [createTables];
