// Copies what one member has written to the cards of the others.
import type { LosingValue } from '../../protocol/sync.ts';
import { keepLosingValues } from '../history/conflicts.ts';
import { areBlocked } from '../social/relations.ts';
import { type RecordWrite, readRecords, writeRecords } from '../sync/records.ts';
import { fromColumn } from '../sync/rows.ts';
import { SHARE_LIMITS } from './limits.ts';
import { type CardHolder, readName } from './members.ts';
import {
  findValueName,
  holdsCredential,
  isPrivate,
  measureCard,
  removePlaceholders,
  toKey,
} from './values.ts';

export type SharedWrite = RecordWrite & { losers?: LosingValue[] };

/** Makes the history of `to` name the person who wrote, and never their device. */
export async function setAuthor(to: CardHolder, authorId: string): Promise<{ isBlocked: boolean }> {
  const { transaction } = to;
  const isBlocked = await areBlocked(transaction.trx, authorId, to.user_id);
  const name = isBlocked ? 'Someone' : await readName(transaction.trx, authorId);
  transaction.caller = { name, tokenId: `user:${authorId}` };
  return { isBlocked };
}

async function canTakeSettings(from: CardHolder, to: CardHolder, settings: SharedWrite[]): Promise<boolean> {
  const { trx } = to.transaction;
  // A setting such as an address could aim a secret elsewhere, so beside one only the owner's settings travel.
  if (from.role !== 'owner' && (from.has_secrets || (await holdsCredential(trx, to)))) return false;
  // Settings can differ between members, so the limit on the writer's card does not bound the others'.
  return (
    settings.every(({ text }) => text === null) || (await measureCard(trx, to)) <= SHARE_LIMITS.cardBytes
  );
}

/** Returns the writes that bring those values which travel from one member's card to another's. */
export async function translateWrites(
  from: CardHolder,
  to: CardHolder,
  writes: SharedWrite[],
): Promise<SharedWrite[]> {
  const { trx } = to.transaction;
  const values = writes.flatMap((write) => {
    const name = findValueName(from, write.key);
    return name && !isPrivate(name, write.text, write.previous?.text_json)
      ? { write, name, key: toKey(to, name) }
      : [];
  });
  const settings = values.flatMap(({ name, write }) => (name.isSetting ? write : []));
  const takesSettings = settings.length > 0 && (await canTakeSettings(from, to, settings));
  const stored = await readRecords(
    trx,
    to.user_id,
    values.map(({ key }) => key),
  );
  return values.flatMap(({ write, name, key }) => {
    const previous = stored.get(key);
    const previousText = fromColumn(previous?.text_json ?? null);
    const text = removePlaceholders(write.text);
    if (isPrivate(name, previousText) || (name.isSetting && !takesSettings)) return [];
    if (text === removePlaceholders(previousText)) return [];
    const hasLost = previousText !== null && write.losers?.some(({ isRemote, notify }) => isRemote && notify);
    const losers = hasLost ? [{ text: previousText, isRemote: true, notify: to.role !== 'read' }] : [];
    return { key, version: write.version, text, isAutomatic: write.isAutomatic, previous, losers };
  });
}

/** A full account gets its copies too, so that it holds up nobody. The limits on shares bound how far it can go over. */
export async function copyWrites(from: CardHolder, to: CardHolder, writes: SharedWrite[]): Promise<void> {
  const copies = await translateWrites(from, to, writes);
  if (copies.length === 0) return;
  const { isBlocked } = await setAuthor(to, from.user_id);
  await writeRecords(to.transaction, copies);
  if (!isBlocked) await keepLosingValues(to.transaction, copies);
}
