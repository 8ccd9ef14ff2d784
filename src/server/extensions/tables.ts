import type { Extension } from '../../protocol/extensions.ts';
import { primaryKey, required, userReference } from '../database/columns.ts';
import type { Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';

declare module '../database/database.ts' {
  interface Tables {
    extensions: Pick<Extension, 'id' | 'type' | 'name' | 'source' | 'owner_agent_id'> & {
      user_id: string;
      enabled: 0 | 1;
      /** The description, the definition and the trigger. */
      content_json: string;
      state_json: string | null;
      /** A credential's value, which the definition lacks. */
      encrypted_secret: string | null;
      /** The order of creation within the account. */
      position: number;
      created_at: number;
      updated_at: number;
    };
    /** The widgets and apps that no desktop has looked at since they changed. A row outlives its extension. */
    desktop_changes: { extension_id: string; user_id: string; was_enabled: 0 | 1 };
    /** They wait here until a desktop takes them. */
    notifications: { id: string; user_id: string; content_json: string; position: number };
  }
}

async function createTables({ schema }: Database): Promise<void> {
  await schema
    .createTable('extensions')
    .addColumn('id', 'text', primaryKey)
    .addColumn('user_id', 'text', userReference)
    .addColumn('type', 'text', required)
    .addColumn('name', 'text', required)
    .addColumn('source', 'text', required)
    .addColumn('owner_agent_id', 'text')
    .addColumn('enabled', 'integer', required)
    .addColumn('content_json', 'text', required)
    .addColumn('state_json', 'text')
    .addColumn('encrypted_secret', 'text')
    .addColumn('position', 'integer', required)
    .addColumn('created_at', 'bigint', required)
    .addColumn('updated_at', 'bigint', required)
    .addUniqueConstraint('extensions_by_name', ['user_id', 'type', 'name'])
    .execute();
  await schema
    .createTable('desktop_changes')
    .addColumn('extension_id', 'text', primaryKey)
    .addColumn('user_id', 'text', userReference)
    .addColumn('was_enabled', 'integer', required)
    .execute();
  await schema.createIndex('desktop_changes_by_user').on('desktop_changes').column('user_id').execute();
  await schema
    .createTable('notifications')
    .addColumn('id', 'text', primaryKey)
    .addColumn('user_id', 'text', userReference)
    .addColumn('content_json', 'text', required)
    .addColumn('position', 'integer', required)
    .execute();
  await schema.createIndex('notifications_by_user').on('notifications').column('user_id').execute();
}

export const MIGRATIONS: Migration[] = [createTables];
