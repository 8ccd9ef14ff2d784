import type { Experiment } from '../../protocol/review.ts';
import { primaryKey, required, userReference } from '../database/columns.ts';
import type { Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';

declare module '../database/database.ts' {
  interface Tables {
    experiments: Pick<Experiment, 'id' | 'domain' | 'metric' | 'verdict'> & {
      user_id: string;
      /** The experiment's other fields. */
      content_json: string;
      /** An iteration under way is a crash that stays hidden until this time, so a node that dies leaves one. */
      running_until: number;
      /** The order within the account. */
      position: number;
      created_at: number;
    };
  }
}

async function createTables({ schema }: Database): Promise<void> {
  await schema
    .createTable('experiments')
    .addColumn('id', 'text', primaryKey)
    .addColumn('user_id', 'text', userReference)
    .addColumn('domain', 'text', required)
    .addColumn('metric', 'text', required)
    .addColumn('verdict', 'text', required)
    .addColumn('content_json', 'text', required)
    .addColumn('running_until', 'bigint', required)
    .addColumn('position', 'bigint', required)
    .addColumn('created_at', 'bigint', required)
    .execute();
  await schema
    .createIndex('experiments_by_user')
    .on('experiments')
    .columns(['user_id', 'position'])
    .execute();
}

export const MIGRATIONS: Migration[] = [createTables];
