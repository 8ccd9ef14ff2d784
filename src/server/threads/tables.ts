import type { ColumnDefinitionBuilder } from 'kysely';
import type { Turn } from '../../protocol/threads.ts';
import { primaryKey, required, userReference } from '../database/columns.ts';
import type { Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';

declare module '../database/database.ts' {
  interface Tables {
    threads: {
      id: string;
      user_id: string;
      title_json: string;
      agent_id: string | null;
      project_id: string | null;
      job_id: string | null;
      /** The turn that is being answered, if any. */
      reply_to: string | null;
      /** The node that is replying moves this forward. Once it has passed, that node is taken for dead. */
      lease_until: number;
      /** A socket that opens before this time is sent the last reply, even though it has ended. */
      replay_until: number;
      /** The `sequence` of the last event. */
      last_sequence: number;
      created_at: number;
      updated_at: number;
    };
    turns: Pick<Turn, 'id' | 'thread_id' | 'agent_id' | 'role'> & {
      user_id: string;
      /** The turn's other fields. */
      content_json: string;
      /** The order within the account. */
      position: number;
      created_at: number;
    };
    /** The events of each thread's latest replies. Sockets on every node read them from here. */
    thread_events: { thread_id: string; sequence: number; turn_id: string; event_json: string };
  }
}

export const threadReference = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder =>
  column.notNull().references('threads.id').onDelete('cascade');

async function createTables({ schema }: Database): Promise<void> {
  await schema
    .createTable('threads')
    .addColumn('id', 'text', primaryKey)
    .addColumn('user_id', 'text', userReference)
    .addColumn('title_json', 'text', required)
    .addColumn('agent_id', 'text')
    .addColumn('project_id', 'text')
    .addColumn('job_id', 'text')
    .addColumn('reply_to', 'text')
    .addColumn('lease_until', 'bigint', required)
    .addColumn('replay_until', 'bigint', required)
    .addColumn('last_sequence', 'bigint', required)
    .addColumn('created_at', 'bigint', required)
    .addColumn('updated_at', 'bigint', required)
    .execute();
  await schema.createIndex('threads_by_user').on('threads').column('user_id').execute();
  await schema
    .createTable('turns')
    .addColumn('id', 'text', primaryKey)
    .addColumn('thread_id', 'text', threadReference)
    .addColumn('user_id', 'text', userReference)
    .addColumn('agent_id', 'text')
    .addColumn('role', 'text', required)
    .addColumn('content_json', 'text', required)
    .addColumn('position', 'bigint', required)
    .addColumn('created_at', 'bigint', required)
    .execute();
  await schema.createIndex('turns_by_thread').on('turns').columns(['thread_id', 'position']).execute();
  await schema.createIndex('turns_by_user').on('turns').columns(['user_id', 'position']).execute();
  await schema
    .createTable('thread_events')
    .addColumn('thread_id', 'text', threadReference)
    .addColumn('sequence', 'bigint', required)
    .addColumn('turn_id', 'text', required)
    .addColumn('event_json', 'text', required)
    .addPrimaryKeyConstraint('thread_events_key', ['thread_id', 'sequence'])
    .execute();
}

export const MIGRATIONS: Migration[] = [createTables];
