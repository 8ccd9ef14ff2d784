import { primaryKey, required, userReference } from '../database/columns.ts';
import type { Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';
import { threadReference } from '../threads/tables.ts';

declare module '../database/database.ts' {
  interface Tables {
    /** It has one row at most. */
    model_settings: { id: string; settings_json: string; encrypted_key: string | null };
    /** One row for each turn of an agent. It outlives the thread, so deleting that resets no budget. */
    model_usage: {
      id: string;
      user_id: string;
      agent_id: string;
      input_tokens: number;
      output_tokens: number;
      /** Billionths of a dollar, or `null` if the price is not known. */
      cost_nanos: number | null;
      created_at: number;
    };
    /** The warnings that have been given, so that each is given once. */
    control_warnings: { user_id: string; key: string; created_at: number };
    /** The time zone of the browser that last sent a message. */
    time_zones: { user_id: string; time_zone: string };
    projects: { id: string; user_id: string; content_json: string };
    /** What a reply is waiting to hear from a browser. Any node may receive the answer. */
    step_answers: { thread_id: string; step_id: string; kind: string; answer_json: string | null };
  }
}

async function createTables({ schema }: Database): Promise<void> {
  await schema
    .createTable('model_settings')
    .addColumn('id', 'text', primaryKey)
    .addColumn('settings_json', 'text', required)
    .addColumn('encrypted_key', 'text')
    .execute();
  await schema
    .createTable('model_usage')
    .addColumn('id', 'text', primaryKey)
    .addColumn('user_id', 'text', userReference)
    .addColumn('agent_id', 'text', required)
    .addColumn('input_tokens', 'bigint', required)
    .addColumn('output_tokens', 'bigint', required)
    .addColumn('cost_nanos', 'bigint')
    .addColumn('created_at', 'bigint', required)
    .execute();
  await schema.createIndex('usage_by_user').on('model_usage').columns(['user_id', 'created_at']).execute();
  await schema
    .createTable('control_warnings')
    .addColumn('user_id', 'text', userReference)
    .addColumn('key', 'text', required)
    .addColumn('created_at', 'bigint', required)
    .addPrimaryKeyConstraint('control_warnings_key', ['user_id', 'key'])
    .execute();
  await schema
    .createTable('time_zones')
    .addColumn('user_id', 'text', (column) => userReference(column).primaryKey())
    .addColumn('time_zone', 'text', required)
    .execute();
  await schema
    .createTable('projects')
    .addColumn('id', 'text', primaryKey)
    .addColumn('user_id', 'text', userReference)
    .addColumn('content_json', 'text', required)
    .execute();
  await schema
    .createTable('step_answers')
    .addColumn('thread_id', 'text', threadReference)
    .addColumn('step_id', 'text', required)
    .addColumn('kind', 'text', required)
    .addColumn('answer_json', 'text')
    .addPrimaryKeyConstraint('step_answers_key', ['thread_id', 'step_id', 'kind'])
    .execute();
}

export const MIGRATIONS: Migration[] = [createTables];
