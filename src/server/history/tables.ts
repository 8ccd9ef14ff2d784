import { primaryKey, required } from '../database/columns.ts';
import type { Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';
import { streamId } from '../sync/tables.ts';

declare module '../database/database.ts' {
  interface Tables {
    /** The latest write to each group of records, which decides whether the next one starts a new state. */
    history_groups: {
      stream_id: string;
      group_hash: string;
      revision: number;
      written_at: number;
      token_id: string;
      device_name: string;
      /** When a user last edited it. It is 0 if nobody has since the last state was kept. */
      edited_at: number;
      /** The revision of the last state that was kept, and when that happened. */
      kept_revision: number;
      kept_at: number;
    };
    /** What the user can put back. A state stands for its group at `revision`, and a conflict holds one value. */
    history_entries: {
      id: string;
      stream_id: string;
      kind: 'state' | 'conflict';
      collection: string;
      group_hash: string;
      revision: number;
      saved_at: number;
      /** When it became history. */
      created_at: number;
      /**
       * Thinning keeps the highest. For a state, it is how many characters the next write took away. For a conflict,
       * it is 1 if the user was told.
       */
      priority: number;
      is_new: number;
      size: number;
      device_name: string;
      /** `[slug, cardId]`. */
      group_json: string;
      key_json: string | null;
      text_json: string | null;
    };
    /** Replaced values that a state still needs. One was current from `from_revision` until before `to_revision`. */
    history_values: {
      stream_id: string;
      group_hash: string;
      key_hash: string;
      from_revision: number;
      to_revision: number;
      size: number;
      key_json: string;
      text_json: string;
    };
  }
}

async function createTables({ schema }: Database): Promise<void> {
  await schema
    .createTable('history_groups')
    .addColumn('stream_id', 'text', streamId)
    .addColumn('group_hash', 'text', required)
    .addColumn('revision', 'bigint', required)
    .addColumn('written_at', 'bigint', required)
    .addColumn('token_id', 'text', required)
    .addColumn('device_name', 'text', required)
    .addColumn('edited_at', 'bigint', required)
    .addColumn('kept_revision', 'bigint', required)
    .addColumn('kept_at', 'bigint', required)
    .addPrimaryKeyConstraint('history_groups_key', ['stream_id', 'group_hash'])
    .execute();
  await schema
    .createTable('history_entries')
    .addColumn('id', 'text', primaryKey)
    .addColumn('stream_id', 'text', streamId)
    .addColumn('kind', 'text', required)
    .addColumn('collection', 'text', required)
    .addColumn('group_hash', 'text', required)
    .addColumn('revision', 'bigint', required)
    .addColumn('saved_at', 'bigint', required)
    .addColumn('created_at', 'bigint', required)
    .addColumn('priority', 'integer', required)
    .addColumn('is_new', 'integer', required)
    .addColumn('size', 'integer', required)
    .addColumn('device_name', 'text', required)
    .addColumn('group_json', 'text', required)
    .addColumn('key_json', 'text')
    .addColumn('text_json', 'text')
    .execute();
  await schema
    .createIndex('history_entries_by_group')
    .on('history_entries')
    .columns(['stream_id', 'kind', 'group_hash', 'revision'])
    .execute();
  await schema
    .createTable('history_values')
    .addColumn('stream_id', 'text', streamId)
    .addColumn('group_hash', 'text', required)
    .addColumn('key_hash', 'text', required)
    .addColumn('from_revision', 'bigint', required)
    .addColumn('to_revision', 'bigint', required)
    .addColumn('size', 'integer', required)
    .addColumn('key_json', 'text', required)
    .addColumn('text_json', 'text', required)
    .addPrimaryKeyConstraint('history_values_key', ['stream_id', 'group_hash', 'key_hash', 'from_revision'])
    .execute();
}

export const MIGRATIONS: Migration[] = [createTables];
