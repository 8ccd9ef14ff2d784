import { sql } from 'kysely';
import type { Change, Delta, SyncReply, SyncRequest } from '../../protocol/sync.ts';
import type { Caller } from '../accounts/tokens.ts';
import type { ServerContext } from '../context.ts';
import { type Database, readTransaction } from '../database/database.ts';
import { prepareQuery } from '../database/prepared.ts';
import {
  advanceTimeline,
  findCommonRevision,
  formatCursor,
  getHead,
  parseCursor,
  readTimeline,
  type Timeline,
} from './cursor.ts';
import { fitsDelta, hasOtherSockets } from './deltas.ts';
import { maintainIfDue } from './maintenance.ts';
import { applyPush } from './push.ts';
import { CHANGE_COLUMNS, readRecords, toChange } from './records.ts';
import { editStream, readStream, type Stream, type StreamTransaction } from './streams.ts';

const MAX_RECORDS_PER_PAGE = 5000;

const selectSizes = prepareQuery((db, streamId: string, after: number) =>
  db
    .selectFrom('records')
    .select(['revision', 'size'])
    .where('stream_id', '=', streamId)
    .where('revision', '>', after)
    .orderBy('revision')
    .limit(sql.lit(MAX_RECORDS_PER_PAGE)),
);

const selectChanges = prepareQuery((db, streamId: string, after: number, end: number, own: number) =>
  db
    .selectFrom('records')
    .select(CHANGE_COLUMNS)
    .where('stream_id', '=', streamId)
    .where('revision', '>', after)
    .where('revision', '<=', end)
    .where('revision', '!=', own)
    .orderBy('revision'),
);

/** Applies a device's push, if it has one, and returns what the device has not seen. */
export function exchange(
  context: ServerContext,
  caller: Caller,
  streamId: string,
  { cursor: cursorText, push }: SyncRequest,
): Promise<SyncReply> {
  const cursor = cursorText === null ? undefined : parseCursor(cursorText);

  async function reply(db: Database, stream: Stream, transaction?: StreamTransaction): Promise<SyncReply> {
    // Otherwise the push could drop tombstones that this device has yet to get, after its cursor was accepted.
    if (transaction) await maintainIfDue(transaction);
    const timeline = await readTimeline(db, streamId);
    const common = cursor && (await findCommonRevision(db, streamId, cursor, timeline));
    const canContinue =
      !!cursor &&
      common === getHead(cursor) &&
      Math.max(cursor.after, cursor.listedAt) >= stream.pruned_revision;
    const pushed =
      push && transaction && (canContinue || !cursor)
        ? await applyPush(transaction, push, cursor?.after ?? 0)
        : undefined;
    const after = canContinue ? cursor.after : 0;
    const end = await findPageEnd(db, stream, after, context.config.limits.batchLength);
    const changes = await readChanges(db, streamId, after, end, pushed?.revision ?? 0);

    // The device needs the current text of each stale record, even if its cursor says that it has had it.
    const listed = new Set(changes.map(({ key }) => key));
    const staleKeys = (pushed?.rejected ?? [])
      .flatMap(({ index, reason }) => (reason === 'stale' && push?.changes[index]?.key) || [])
      .filter((key) => !listed.has(key));
    if (staleKeys.length > 0)
      changes.push(...(await readStale(db, streamId, staleKeys, after, context.config.limits.batchLength)));

    // Devices that are up to date get the same cursor, so that one delta fits them all.
    const listedAt = canContinue ? Math.max(cursor.listedAt, end) : stream.revision;
    const { writers, time } = transaction ? advanceTimeline(timeline, transaction) : timeline;
    if (
      transaction &&
      push &&
      pushed?.revision &&
      hasOtherSockets(context, streamId) &&
      fitsDelta(push.changes)
    )
      transaction.delta = await readDelta(transaction, timeline);
    return {
      cursor: formatCursor({ writers, time, after: end, listedAt }),
      revision: stream.revision,
      changes,
      hasMore: end < stream.revision,
      pushed,
      commonRevision: canContinue ? undefined : common,
    };
  }

  return push
    ? editStream(context, caller, streamId, (transaction) =>
        reply(transaction.trx, transaction.stream, transaction),
      )
    : readTransaction(context.db, async (trx) => reply(trx, await readStream(trx, streamId)));
}

/** Returns what a transaction has written since it read `timeline`, if that is small. */
async function readDelta(transaction: StreamTransaction, timeline: Timeline): Promise<Delta | undefined> {
  const { trx, stream } = transaction;
  const [base, revision] = [getHead(timeline), stream.revision];
  const changes = await readChanges(trx, stream.id, base, revision, 0);
  if (!fitsDelta(changes)) return undefined;
  return {
    baseCursor: formatCursor({ ...timeline, after: base, listedAt: base }),
    cursor: formatCursor({ ...advanceTimeline(timeline, transaction), after: revision, listedAt: revision }),
    revision,
    changes,
    hasMore: false,
  };
}

/** Returns the last revision of the next page. A commit is never split between pages. */
async function findPageEnd(db: Database, stream: Stream, after: number, maxBytes: number): Promise<number> {
  if (stream.revision - after <= 1) return stream.revision;
  const rows = await selectSizes(db, stream.id, after);
  let bytes = 0;
  for (const [index, { revision, size }] of rows.entries()) {
    bytes += size;
    if (bytes > maxBytes || index === MAX_RECORDS_PER_PAGE - 1) return revision;
  }
  return stream.revision;
}

/** Returns about one batch. The device pushes the other keys again, and gets their texts then. */
async function readStale(
  db: Database,
  streamId: string,
  keys: string[],
  after: number,
  maxBytes: number,
): Promise<Change[]> {
  const changes: Change[] = [];
  let bytes = 0;
  for (const key of keys) {
    const row = (await readRecords(db, streamId, [key])).get(key);
    if (!row || row.revision > after) continue;
    changes.push(toChange(row));
    bytes += row.size;
    if (bytes > maxBytes) break;
  }
  return changes;
}

async function readChanges(
  db: Database,
  streamId: string,
  after: number,
  end: number,
  own: number,
): Promise<Change[]> {
  if (end <= after || (end === after + 1 && end === own)) return [];
  return (await selectChanges(db, streamId, after, end, own)).map(toChange);
}
