import type { ColumnDefinitionBuilder } from 'kysely';
import { primaryKey, required, userReference } from '../database/columns.ts';
import type { Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';

// Whatever a connector or a user has written is stored as JSON text, because PostgreSQL refuses a NUL.
declare module '../database/database.ts' {
  interface Tables {
    connectors: {
      id: string;
      name: string;
      slug: string;
      kind: string;
      /** It changes whenever the connector is saved, which makes every node restart it. */
      encrypted_settings: string;
      description_json: string;
      /** Why it is failing, or `null`. */
      problem_json: string | null;
      status_changed_at: number;
    };
    /** A row outlives its connector, so that the bundle of one that is added again is an update. */
    connector_versions: { slug: string; revision: number; content_hash: string };
    connector_subscriptions: { connector_id: string; user_id: string };
    /** `owner` is a connector's kind and slug, so that its records are there when it is added again. */
    connector_records: {
      owner: string;
      user_id: string;
      collection_json: string;
      id_json: string;
      value_json: string;
      size: number;
      position: number;
      created_at: number;
      updated_at: number;
    };
    connector_usage: { owner: string; user_id: string; size: number; last_position: number };
    connector_secrets: { connector_id: string; user_id: string; name_json: string; encrypted_value: string };
    connector_tasks: {
      /** A hash of the connector, the user, the type and the key. */
      id: string;
      connector_id: string;
      user_id: string | null;
      type: 'task' | 'schedule' | 'subscription' | 'heartbeat';
      task_json: string;
      cron: string | null;
      /** While a node runs the task, this is when another may take it over. */
      due_at: number;
      attempts: number;
    };
    connector_calls: {
      id: string;
      connector_id: string;
      user_id: string;
      position: number;
      call_json: string;
    };
    connector_notifications: {
      id: string;
      connector_id: string;
      user_id: string;
      position: number;
      text_json: string;
    };
  }
}

const connectorId = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder =>
  column.notNull().references('connectors.id').onDelete('cascade');
const optionalUserId = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder =>
  column.references('users.id').onDelete('cascade');

async function createTables({ schema }: Database): Promise<void> {
  const tables = [
    schema
      .createTable('connectors')
      .addColumn('id', 'text', primaryKey)
      .addColumn('name', 'text', required)
      .addColumn('slug', 'text', (column) => column.notNull().unique())
      .addColumn('kind', 'text', required)
      .addColumn('encrypted_settings', 'text', required)
      .addColumn('description_json', 'text', required)
      .addColumn('problem_json', 'text')
      .addColumn('status_changed_at', 'bigint', required),
    schema
      .createTable('connector_versions')
      .addColumn('slug', 'text', primaryKey)
      .addColumn('revision', 'integer', required)
      .addColumn('content_hash', 'text', required),
    schema
      .createTable('connector_subscriptions')
      .addColumn('connector_id', 'text', connectorId)
      .addColumn('user_id', 'text', userReference)
      .addPrimaryKeyConstraint('connector_subscriptions_key', ['connector_id', 'user_id']),
    schema
      .createTable('connector_records')
      .addColumn('owner', 'text', required)
      .addColumn('user_id', 'text', userReference)
      .addColumn('collection_json', 'text', required)
      .addColumn('id_json', 'text', required)
      .addColumn('value_json', 'text', required)
      .addColumn('size', 'integer', required)
      .addColumn('position', 'bigint', required)
      .addColumn('created_at', 'bigint', required)
      .addColumn('updated_at', 'bigint', required)
      .addPrimaryKeyConstraint('connector_records_key', ['user_id', 'owner', 'collection_json', 'id_json']),
    schema
      .createTable('connector_usage')
      .addColumn('owner', 'text', required)
      .addColumn('user_id', 'text', userReference)
      .addColumn('size', 'bigint', required)
      .addColumn('last_position', 'bigint', required)
      .addPrimaryKeyConstraint('connector_usage_key', ['user_id', 'owner']),
    schema
      .createTable('connector_secrets')
      .addColumn('connector_id', 'text', connectorId)
      .addColumn('user_id', 'text', userReference)
      .addColumn('name_json', 'text', required)
      .addColumn('encrypted_value', 'text', required)
      .addPrimaryKeyConstraint('connector_secrets_key', ['connector_id', 'user_id', 'name_json']),
    schema
      .createTable('connector_tasks')
      .addColumn('id', 'text', primaryKey)
      .addColumn('connector_id', 'text', connectorId)
      .addColumn('user_id', 'text', optionalUserId)
      .addColumn('type', 'text', required)
      .addColumn('task_json', 'text', required)
      .addColumn('cron', 'text')
      .addColumn('due_at', 'bigint', required)
      .addColumn('attempts', 'integer', required),
    schema
      .createTable('connector_calls')
      .addColumn('id', 'text', primaryKey)
      .addColumn('connector_id', 'text', connectorId)
      .addColumn('user_id', 'text', userReference)
      .addColumn('position', 'bigint', required)
      .addColumn('call_json', 'text', required),
    schema
      .createTable('connector_notifications')
      .addColumn('id', 'text', primaryKey)
      .addColumn('connector_id', 'text', connectorId)
      .addColumn('user_id', 'text', userReference)
      .addColumn('position', 'bigint', required)
      .addColumn('text_json', 'text', required),
  ];
  for (const table of tables) await table.execute();
  await schema.createIndex('connector_tasks_by_time').on('connector_tasks').column('due_at').execute();
  for (const table of ['connector_tasks', 'connector_calls', 'connector_notifications'])
    await schema.createIndex(`${table}_by_user`).on(table).columns(['user_id', 'connector_id']).execute();
}

export const MIGRATIONS: Migration[] = [createTables];
