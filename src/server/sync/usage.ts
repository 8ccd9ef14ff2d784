import type { Database } from '../database/database.ts';

/** Returns how many bytes each user stores. A user who stores nothing may be missing. */
export async function readStorageUsage(db: Database, userIds: string[]): Promise<Map<string, number>> {
  const query = db
    .selectFrom('streams')
    .select(({ fn }) => ['owner_id', fn.sum<number>('used_bytes').as('bytes')])
    .groupBy('owner_id');
  // A long list of users would pass the database's limit on parameters.
  const rows = await (userIds.length === 1 ? query.where('owner_id', 'in', userIds) : query).execute();
  return new Map(rows.map(({ owner_id, bytes }) => [owner_id, bytes]));
}
