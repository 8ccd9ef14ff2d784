// Undoes what a device has pushed but may not change: a value of a card that it only reads, or a share's marker.
import { SHARE_KEY_PREFIX } from '../../protocol/data-keys.ts';
import { keepLosingValues } from '../history/conflicts.ts';
import { isChange, readRecords, writeRecords } from '../sync/records.ts';
import { fromColumn } from '../sync/rows.ts';
import type { StreamTransaction } from '../sync/streams.ts';
import { announce } from '../threads/announce.ts';
import type { SharedWrite } from './copy.ts';
import type { CardHolder } from './members.ts';

export type DiscardedWrite = SharedWrite & { card?: CardHolder };

/** A widget may answer each undoing with the same write. One that comes this soon stays on its device for now. */
const MIN_INTERVAL_MS = 5000;

/**
 * Stores each record's true value again, under a revision after the push's. The device takes its change as sent and
 * then as overwritten, so it needs no merge and shows no error. `seenRevision` is how far it had read.
 */
export async function discardWrites(
  transaction: StreamTransaction,
  discarded: DiscardedWrite[],
  seenRevision: number,
): Promise<void> {
  const { caller, now } = transaction;
  const changed = discarded.filter(isChange);
  const isRepeated = ({ isAutomatic, previous }: DiscardedWrite): boolean =>
    !!isAutomatic && previous?.device_name === caller.name && now - previous.written_at < MIN_INTERVAL_MS;
  const reverts = changed
    .filter((write) => !isRepeated(write))
    .map(({ key, version, isAutomatic, previous }) => ({
      key,
      version: previous?.version ?? version,
      text: fromColumn(previous?.text_json ?? null),
      isAutomatic,
      previous,
    }));
  if (reverts.length > 0) await writeRecords(transaction, reverts);

  const edits = changed.filter(({ isAutomatic }) => !isAutomatic);
  for (const card of new Set(edits.flatMap((edit) => edit.card ?? [])))
    await keepEdits(
      card,
      edits.filter((edit) => edit.card === card),
      seenRevision,
    );
}

/** Puts a reader's edits in their history. They are conflicts if the device did not yet know that it may only read. */
async function keepEdits(card: CardHolder, edits: DiscardedWrite[], seenRevision: number): Promise<void> {
  const { transaction, card_id: cardId } = card;
  const { context, trx, stream, onCommit } = transaction;
  const [marker] = (await readRecords(trx, stream.id, [SHARE_KEY_PREFIX + cardId])).values();
  const notify = seenRevision < (marker?.revision ?? 0);
  await keepLosingValues(
    transaction,
    edits.map(({ key, text, previous }) => ({
      key,
      previous,
      losers: text === null ? [] : [{ text, isRemote: false, notify }],
    })),
  );
  onCommit.push(() => announce(context, stream.id, { type: 'share-edit-discarded', cardId }));
}
