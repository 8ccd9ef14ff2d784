import { type DeleteQueryBuilder, type DeleteResult, sql } from 'kysely';
import { DAY_MS } from '../../common/time.ts';
import type { Database, Tables } from '../database/database.ts';
import { prepareQuery } from '../database/prepared.ts';
import { toChunks } from '../sync/rows.ts';
import type { StreamTransaction } from '../sync/streams.ts';

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;

export const RETENTION_MS = 30 * DAY_MS;
/** An account's history may take this share of its quota, on top of the quota. */
const QUOTA_SHARE = 0.25;
/** A group's latest states are all kept. Of older ones, one is kept for each period of `getPeriod`. */
const LATEST_STATES_KEPT = 20;

function getPeriod(ageMs: number): number {
  if (ageMs < 6 * HOUR_MS) return 10 * MINUTE_MS;
  return ageMs < 2 * DAY_MS ? HOUR_MS : DAY_MS;
}

const selectOlderStates = prepareQuery((db, streamId: string, groupHash: string) =>
  db
    .selectFrom('history_entries')
    .select(['id', 'created_at', 'priority'])
    .where((where) => where.and({ stream_id: streamId, kind: 'state', group_hash: groupHash }))
    .orderBy('revision', 'desc')
    // SQLite takes no offset without a limit.
    .limit(sql.lit(Number.MAX_SAFE_INTEGER))
    .offset(sql.lit(LATEST_STATES_KEPT)),
);

export async function thinStates(transaction: StreamTransaction, groupHash: string): Promise<void> {
  const { trx, stream, now } = transaction;
  const older = await selectOlderStates(trx, stream.id, groupHash);
  const kept = new Map<string, (typeof older)[number]>();
  for (const state of older) {
    const period = getPeriod(now - state.created_at);
    const bucket = `${period} ${Math.floor(state.created_at / period)}`;
    if (state.priority > (kept.get(bucket)?.priority ?? -1)) kept.set(bucket, state);
  }
  const keptStates = new Set(kept.values());
  const dropped = older.filter((state) => !keptStates.has(state));
  if (dropped.length === 0) return;
  await deleteEntries(trx, dropped);
  await deleteUnusedValuesOfGroup(trx, stream.id, groupHash);
}

/** A conflict that the user has not seen does not expire. */
export async function expireHistory(transaction: StreamTransaction): Promise<void> {
  const { trx, stream, now } = transaction;
  await trx
    .deleteFrom('history_entries')
    .where((where) => where.and({ stream_id: stream.id, is_new: 0 }))
    .where('created_at', '<', now - RETENTION_MS)
    .execute();
  await deleteUnusedValues(trx, stream.id).execute();
  await measureGroups(transaction);
}

/** While the history is too large, the largest group loses its older half, so that no widget crowds out another. */
export async function limitHistorySize(transaction: StreamTransaction): Promise<void> {
  const { context, trx, stream } = transaction;
  const maxBytes = context.config.quotaBytes * QUOTA_SHARE;
  while (stream.history_bytes > maxBytes) {
    const [groupHash] = [...(await measureGroups(transaction))].sort((a, b) => b[1] - a[1])[0] ?? [];
    if (!groupHash || stream.history_bytes <= maxBytes) return;
    const entries = await trx
      .selectFrom('history_entries')
      .select('id')
      .where((where) => where.and({ stream_id: stream.id, group_hash: groupHash }))
      .orderBy('is_new')
      .orderBy('revision')
      .execute();
    await deleteEntries(trx, entries.slice(0, Math.ceil(entries.length / 2)));
    await deleteUnusedValuesOfGroup(trx, stream.id, groupHash);
  }
}

const deleteByIds = prepareQuery((db, ids: string[]) =>
  db.deleteFrom('history_entries').where('id', 'in', ids),
);

async function deleteEntries(trx: Database, entries: { id: string }[]): Promise<void> {
  for (const ids of toChunks(entries.map(({ id }) => id))) await deleteByIds(trx, ids);
}

function deleteUnusedValues(
  db: Database,
  streamId: string,
): DeleteQueryBuilder<Tables, 'history_values', DeleteResult> {
  return db
    .deleteFrom('history_values')
    .where('stream_id', '=', streamId)
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom('history_entries as entry')
            .select('entry.id')
            .where('entry.stream_id', '=', streamId)
            .where('entry.kind', '=', 'state')
            .whereRef('entry.group_hash', '=', 'history_values.group_hash')
            .whereRef('entry.revision', '>=', 'history_values.from_revision')
            .whereRef('entry.revision', '<', 'history_values.to_revision'),
        ),
      ),
    );
}

const deleteUnusedValuesOfGroup = prepareQuery((db, streamId: string, groupHash: string) =>
  deleteUnusedValues(db, streamId).where('group_hash', '=', groupHash),
);

/** Returns the size of each group's history, and makes the stream's total exact. */
async function measureGroups({ trx, stream }: StreamTransaction): Promise<Map<string, number>> {
  const sizes = new Map<string, number>();
  for (const table of ['history_entries', 'history_values'] as const) {
    const rows = await trx
      .selectFrom(table)
      .select(({ fn }) => ['group_hash', fn.sum<number>('size').as('bytes')])
      .where('stream_id', '=', stream.id)
      .groupBy('group_hash')
      .execute();
    for (const { group_hash, bytes } of rows) sizes.set(group_hash, (sizes.get(group_hash) ?? 0) + bytes);
  }
  stream.history_bytes = [...sizes.values()].reduce((sum, bytes) => sum + bytes, 0);
  return sizes;
}
