import { expireHistory } from '../history/prune.ts';
import type { StreamTransaction } from './streams.ts';

const HOUR_MS = 3_600_000;
/** A device that has been away for longer gets a list of all records instead. */
const TOMBSTONE_LIFETIME_MS = 90 * 24 * HOUR_MS;

/** Tidies a stream at most once an hour, as part of a write, so that an idle server does no work. */
export async function maintainIfDue(transaction: StreamTransaction): Promise<void> {
  const { trx, stream, now } = transaction;
  if (Math.abs(now - stream.maintained_at) < HOUR_MS) return;
  stream.maintained_at = now;
  const tombstones = await trx
    .deleteFrom('records')
    .where('stream_id', '=', stream.id)
    .where('text_json', 'is', null)
    .where('written_at', '<', now - TOMBSTONE_LIFETIME_MS)
    .returning(['revision', 'size'])
    .execute();
  for (const { revision, size } of tombstones) {
    stream.pruned_revision = Math.max(stream.pruned_revision, revision);
    stream.used_bytes -= size;
  }
  await trx
    .deleteFrom('stream_pushes')
    .where('stream_id', '=', stream.id)
    .where('written_at', '<', now - TOMBSTONE_LIFETIME_MS)
    .execute();
  // A file is uploaded a moment before the install that refers to it.
  await deleteUnusedFiles(transaction, now - HOUR_MS);
  await expireHistory(transaction);
}

/** Deletes the files that no install refers to, if they were written before `time`. A device can upload them again. */
export async function deleteUnusedFiles({ trx, stream }: StreamTransaction, time: number): Promise<void> {
  const used = trx
    .selectFrom('records')
    .select('file_hash')
    .where('stream_id', '=', stream.id)
    .where('collection', '=', 'install')
    .where('file_hash', 'is not', null);
  const deleted = await trx
    .deleteFrom('files')
    .where('stream_id', '=', stream.id)
    .where('written_at', '<', time)
    .where('hash', 'not in', used)
    .returning('size')
    .execute();
  for (const { size } of deleted) stream.used_bytes -= size;
}
