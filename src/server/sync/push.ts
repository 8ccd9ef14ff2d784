import { DeskshopError } from '../../common/errors.ts';
import { SHARE_KEY_PREFIX } from '../../protocol/data-keys.ts';
import type { OutgoingChange, Push, PushResult } from '../../protocol/sync.ts';
import type { Tables } from '../database/database.ts';
import { prepareQuery } from '../database/prepared.ts';
import { upsert } from '../database/upsert.ts';
import { keepLosingValues } from '../history/conflicts.ts';
import { type DiscardedWrite, discardWrites } from '../shares/discard.ts';
import { lockSharedCards, type SharedCards } from '../shares/writes.ts';
import { nextRevision } from './cursor.ts';
import { deleteUnusedFiles } from './maintenance.ts';
import { fitsQuota, getFileHash, isChange, type RecordRow, readRecords, writeRecords } from './records.ts';
import { measureRecord } from './rows.ts';
import type { StreamTransaction } from './streams.ts';

type Accepted = OutgoingChange & { previous: RecordRow | undefined };

const selectPushResult = prepareQuery((db, streamId: string, pushId: string) =>
  db
    .selectFrom('stream_pushes')
    .select('result_json')
    .where('stream_id', '=', streamId)
    .where('push_id', '=', pushId),
);

const upsertPush = prepareQuery((db, row: Tables['stream_pushes']) =>
  upsert(db, 'stream_pushes', [row], ['stream_id', 'token_id']),
);

/**
 * Applies each change that was made on its record's current revision. Repeating a push changes nothing.
 * `seenRevision` is how far the device has read.
 */
export async function applyPush(
  transaction: StreamTransaction,
  push: Push,
  seenRevision: number,
): Promise<PushResult> {
  const { trx, stream, caller } = transaction;
  const [last] = await selectPushResult(trx, stream.id, push.id);
  if (last) return JSON.parse(last.result_json);

  const shared = await lockSharedCards(transaction, push.changes);
  const { accepted, discarded, rejected } = await sortChanges(transaction, push.changes, shared);
  // A late copy of an older push is all stale, and must not replace the latest result.
  if (accepted.length + discarded.length === 0) return { revision: 0, rejected };
  const writes = accepted.filter((change) => change.recovers || isChange(change));
  const result = { revision: writes.length > 0 ? await writeRecords(transaction, writes) : 0, rejected };
  await keepLosingValues(transaction, accepted);
  await shared.copy(writes);
  if (discarded.length > 0) {
    result.revision ||= await nextRevision(transaction);
    await discardWrites(transaction, discarded, seenRevision);
  }
  // Uninstalling frees its space at once.
  if (writes.some(({ text, previous }) => text === null && previous?.file_hash))
    await deleteUnusedFiles(transaction, Number.MAX_SAFE_INTEGER);

  await upsertPush(trx, {
    stream_id: stream.id,
    token_id: caller.tokenId,
    push_id: push.id,
    written_at: transaction.now,
    result_json: JSON.stringify(result),
  });
  return result;
}

async function sortChanges(
  transaction: StreamTransaction,
  changes: OutgoingChange[],
  shared: SharedCards,
): Promise<{ accepted: Accepted[]; discarded: DiscardedWrite[]; rejected: PushResult['rejected'] }> {
  const keys = changes.map(({ key }) => key);
  if (new Set(keys).size < keys.length)
    throw new DeskshopError(
      'invalid_arguments',
      'The push changes one record twice. Send only its last text.',
    );
  const stored = await readRecords(transaction.trx, transaction.stream.id, keys);
  const accepted: Accepted[] = [];
  const discarded: DiscardedWrite[] = [];
  const rejected: PushResult['rejected'] = [];
  let totalGrowth = 0;
  for (const [index, change] of changes.entries()) {
    const { key, text, baseRevision } = change;
    const previous = stored.get(key);
    const card = shared.findReadOnly({ key, text, previous });
    const isDiscarded = !!card || key.startsWith(SHARE_KEY_PREFIX);
    // A discarded change leaves at most a tombstone.
    const growth = measureRecord(key, isDiscarded ? null : text) - (previous?.size ?? 0);
    // A record with no row has never existed, or its tombstone has expired. Either way nothing is overwritten.
    if (!isDiscarded && previous && previous.revision !== baseRevision)
      rejected.push({ index, reason: 'stale' });
    else if (growth > 0 && !fitsQuota(transaction, totalGrowth + growth))
      rejected.push({ index, reason: 'quota' });
    else if (isDiscarded) {
      totalGrowth += Math.max(0, growth);
      discarded.push({ ...change, previous, card });
    } else if (!(await shared.reserve(key, growth))) rejected.push({ index, reason: 'quota' });
    else if (await lacksFile(transaction, getFileHash(key, text)))
      rejected.push({ index, reason: 'missing_file' });
    else {
      totalGrowth += growth;
      // With the spread first, V8 makes a new hidden class for each object, which slows all that reads them.
      accepted.push({ previous, ...change });
    }
  }
  return { accepted, discarded, rejected };
}

async function lacksFile({ trx, stream }: StreamTransaction, hash: string | null): Promise<boolean> {
  if (hash === null) return false;
  const query = trx
    .selectFrom('files')
    .select('hash')
    .where('stream_id', '=', stream.id)
    .where('hash', '=', hash);
  return !(await query.executeTakeFirst());
}
