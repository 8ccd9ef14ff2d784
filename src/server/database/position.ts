import type { Database } from './database.ts';

type OrderedTable = 'extensions' | 'notifications' | 'turns' | 'job_runs' | 'experiments';

/** Returns the `position` that puts a new row after the account's others. Times cannot, because they may be equal. */
export async function readNextPosition(trx: Database, table: OrderedTable, userId: string): Promise<number> {
  const { last } = await trx
    .selectFrom(table)
    .select(({ fn }) => fn.max<number | null>('position').as('last'))
    .where('user_id', '=', userId)
    .executeTakeFirstOrThrow();
  return (last ?? 0) + 1;
}
