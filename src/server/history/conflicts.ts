import { randomId } from '../../common/random-id.ts';
import type { LosingValue } from '../../protocol/sync.ts';
import type { Tables } from '../database/database.ts';
import { describeKey } from '../sync/keys.ts';
import { measureRecord } from '../sync/rows.ts';
import type { StreamTransaction } from '../sync/streams.ts';
import { limitHistorySize } from './prune.ts';

interface MergedChange {
  key: string;
  losers?: LosingValue[];
  previous: Tables['records'] | undefined;
}

/** Of the values of one key that nobody is told about, one is kept for each period of this length. */
const QUIET_INTERVAL_MS = 3_600_000;

/** Puts the texts that gave way in a device's merges into the history. */
export async function keepLosingValues(
  transaction: StreamTransaction,
  changes: MergedChange[],
): Promise<void> {
  const { trx, stream, caller, now } = transaction;
  for (const { key, losers = [], previous } of changes) {
    const { collection, group } = losers.length > 0 ? describeKey(key) : {};
    if (!collection || !group) continue;
    const identity = {
      stream_id: stream.id,
      kind: 'conflict',
      group_hash: group.hash,
      key_json: JSON.stringify(key),
    } as const;
    for (const { text, isRemote, notify } of losers) {
      const text_json = JSON.stringify(text);
      await trx
        .deleteFrom('history_entries')
        .where((where) => where.and(identity))
        .where((where) =>
          // Several devices may lose the same text.
          notify
            ? where('text_json', '=', text_json)
            : where('priority', '=', 0).and('created_at', '>=', now - (now % QUIET_INTERVAL_MS)),
        )
        .execute();
      const author = isRemote && previous ? previous : { device_name: caller.name, written_at: now };
      const size = measureRecord(key, text);
      await trx
        .insertInto('history_entries')
        .values({
          ...identity,
          id: randomId(),
          collection,
          revision: stream.revision,
          saved_at: author.written_at,
          created_at: now,
          priority: Number(notify),
          is_new: Number(notify),
          size,
          device_name: author.device_name,
          group_json: JSON.stringify([group.slug, group.cardId]),
          text_json,
        })
        .execute();
      stream.history_bytes += size;
      transaction.hasConflictChange ||= notify;
    }
  }
  await limitHistorySize(transaction);
}
