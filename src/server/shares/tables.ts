import type { ShareRole } from '../../protocol/shares.ts';
import { primaryKey, required, userReference } from '../database/columns.ts';
import type { Database, Tables } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';

declare module '../database/database.ts' {
  interface Tables {
    shares: {
      id: string;
      owner_id: string;
      slug: string;
      widget_id: string;
      label: string;
      /** 1 once any member's version of the widget has had secret settings or credentials. */
      has_secrets: number;
      created_at: number;
    };
    /** A row changes only while the streams of all who have a card are locked. The owner has a row too. */
    share_members: {
      share_id: string;
      user_id: string;
      role: ShareRole;
      /** The member's own card. It is `null` until they accept. */
      card_id: string | null;
      created_at: number;
    };
    /** What a user has yet to be told, such as that a card is no longer shared with them. */
    share_notices: { id: string; user_id: string; text: string; created_at: number };
  }
}

export type ShareRow = Tables['shares'];
export type MemberRow = Tables['share_members'];

async function createTables({ schema }: Database): Promise<void> {
  await schema
    .createTable('shares')
    .addColumn('id', 'text', primaryKey)
    .addColumn('owner_id', 'text', userReference)
    .addColumn('slug', 'text', required)
    .addColumn('widget_id', 'text', required)
    .addColumn('label', 'text', required)
    .addColumn('has_secrets', 'integer', required)
    .addColumn('created_at', 'bigint', required)
    .execute();
  await schema.createIndex('shares_by_owner').on('shares').column('owner_id').execute();
  await schema
    .createTable('share_members')
    .addColumn('share_id', 'text', (column) => column.notNull().references('shares.id').onDelete('cascade'))
    .addColumn('user_id', 'text', userReference)
    .addColumn('role', 'text', required)
    .addColumn('card_id', 'text')
    .addColumn('created_at', 'bigint', required)
    .addPrimaryKeyConstraint('share_members_key', ['share_id', 'user_id'])
    .execute();
  await schema.createIndex('share_members_by_user').on('share_members').column('user_id').execute();
  await schema
    .createTable('share_notices')
    .addColumn('id', 'text', primaryKey)
    .addColumn('user_id', 'text', userReference)
    .addColumn('text', 'text', required)
    .addColumn('created_at', 'bigint', required)
    .execute();
  await schema.createIndex('share_notices_by_user').on('share_notices').column('user_id').execute();
}

export const MIGRATIONS: Migration[] = [createTables];
