import type { JobRun } from '../../protocol/jobs.ts';
import { primaryKey, required, userReference } from '../database/columns.ts';
import type { Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';

declare module '../database/database.ts' {
  interface Tables {
    /** What the server keeps about a job beside its record. */
    job_states: {
      job_id: string;
      user_id: string;
      /** The pattern and zone of an enabled job with a schedule, and its next time. */
      schedule: string | null;
      timezone: string | null;
      due_at: number | null;
      /** The event that an enabled job waits for. */
      event: string | null;
      /** The webhook's secret is derived from this and the server's key. */
      webhook_salt: string;
      /** The last result. A large one has only its beginning here, and the hash is of it all. */
      result_json: string | null;
      result_hash: string | null;
      /** Whether the user has been told of a failure since the last success. */
      is_failing: 0 | 1;
    };
    job_runs: Pick<JobRun, 'id' | 'status' | 'trigger' | 'thread_id'> & {
      job_id: string;
      user_id: string;
      is_dry: 0 | 1;
      is_stopping: 0 | 1;
      priority: number;
      /** The order within the account. */
      position: number;
      /** For a queued run, the earliest start. For a running one, when its node is taken for dead. */
      due_at: number | null;
      /** A `RunInput`. It is dropped when the run ends. */
      input_json: string | null;
      /** A `RunDetails`. */
      details_json: string;
      created_at: number;
      started_at: number | null;
      finished_at: number | null;
    };
  }
}

async function createTables({ schema }: Database): Promise<void> {
  await schema
    .createTable('job_states')
    .addColumn('job_id', 'text', (column) =>
      primaryKey(column).references('extensions.id').onDelete('cascade'),
    )
    .addColumn('user_id', 'text', userReference)
    .addColumn('schedule', 'text')
    .addColumn('timezone', 'text')
    .addColumn('due_at', 'bigint')
    .addColumn('event', 'text')
    .addColumn('webhook_salt', 'text', required)
    .addColumn('result_json', 'text')
    .addColumn('result_hash', 'text')
    .addColumn('is_failing', 'integer', required)
    .execute();
  await schema.createIndex('job_states_by_time').on('job_states').column('due_at').execute();
  await schema.createIndex('job_states_by_event').on('job_states').columns(['user_id', 'event']).execute();
  await schema
    .createTable('job_runs')
    .addColumn('id', 'text', primaryKey)
    .addColumn('job_id', 'text', (column) => required(column).references('extensions.id').onDelete('cascade'))
    .addColumn('user_id', 'text', userReference)
    .addColumn('status', 'text', required)
    .addColumn('trigger', 'text', required)
    .addColumn('thread_id', 'text')
    .addColumn('is_dry', 'integer', required)
    .addColumn('is_stopping', 'integer', required)
    .addColumn('priority', 'integer', required)
    .addColumn('position', 'bigint', required)
    .addColumn('due_at', 'bigint')
    .addColumn('input_json', 'text')
    .addColumn('details_json', 'text', required)
    .addColumn('created_at', 'bigint', required)
    .addColumn('started_at', 'bigint')
    .addColumn('finished_at', 'bigint')
    .execute();
  await schema.createIndex('job_runs_by_job').on('job_runs').columns(['job_id', 'position']).execute();
  await schema.createIndex('job_runs_by_user').on('job_runs').columns(['user_id', 'position']).execute();
  await schema.createIndex('job_runs_by_status').on('job_runs').column('status').execute();
}

export const MIGRATIONS: Migration[] = [createTables];
