// How someone comes into a share.
import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import { CARD_VERSION } from '../../protocol/layout-records.ts';
import type { NewMember } from '../../protocol/shares.ts';
import { readCards } from '../data/cards.ts';
import { requireReachable } from '../social/relations.ts';
import { fitsQuota, type RecordWrite, writeRecords } from '../sync/records.ts';
import { fromColumn, measureRecord } from '../sync/rows.ts';
import { quotaError, type StreamTransaction } from '../sync/streams.ts';
import { checkInstall, findInstall, requireCard, type SharedWidget } from './bundle.ts';
import { setAuthor, translateWrites } from './copy.ts';
import { SHARE_LIMITS } from './limits.ts';
import {
  announceShare,
  type CardHolder,
  createMarkerWrite,
  type LockedShare,
  lockShare,
  type Membership,
  readMemberships,
  writeMarker,
} from './members.ts';
import { measureCard, readCardValues } from './values.ts';
import { createCardFullError } from './writes.ts';

function assertBelow(count: number, limit: number, message: string): void {
  if (count >= limit) throw new DeskshopError('conflict', message);
}

function assertRoomForCard(memberships: Membership[]): void {
  const { length } = memberships.filter(({ card_id }) => card_id !== null);
  assertBelow(
    length,
    SHARE_LIMITS.cardsPerAccount,
    `You have ${length} shared cards. End or leave one first.`,
  );
}

/** Invites someone to a card of the transaction's user, and returns the share's id. */
export async function invite(
  transaction: StreamTransaction,
  widget: SharedWidget,
  { cardId, userId, role }: NewMember,
): Promise<string> {
  const { trx, stream, now } = transaction;
  const { displayName } = await requireReachable(trx, stream.id, userId);
  const memberships = await readMemberships(trx, { user_id: stream.id });
  const own = memberships.find(({ card_id }) => card_id === cardId);
  if (own && own.role !== 'owner')
    throw new DeskshopError('forbidden', 'Only the owner of a shared card can invite people to it.');
  if (!own) assertRoomForCard(memberships);
  const shareId = own?.share_id ?? (await createShare(transaction, widget, cardId));
  const share = await lockShare(transaction, shareId);
  if (!own) await writeMarker(share.owner);

  const { members, invitationsPerPair, invitationsPerAccount } = SHARE_LIMITS;
  if (share.members.some(({ user_id }) => user_id === userId))
    throw new DeskshopError('conflict', `${displayName} has this card already, or an invitation to it.`);
  assertBelow(share.members.length, members, `A card can have ${members} people. Remove someone first.`);
  const open = (await readMemberships(trx, { user_id: userId })).filter(({ card_id }) => card_id === null);
  const tooMany = `${displayName} has too many open invitations. Wait until they have answered some.`;
  assertBelow(open.length, invitationsPerAccount, tooMany);
  assertBelow(open.filter(({ owner_id }) => owner_id === stream.id).length, invitationsPerPair, tooMany);
  await trx
    .insertInto('share_members')
    .values({ share_id: shareId, user_id: userId, role, card_id: null, created_at: now })
    .execute();
  announceShare({ ...share, members: await readMemberships(trx, { share_id: shareId }) });
  return shareId;
}

async function createShare(
  { trx, stream, now }: StreamTransaction,
  widget: SharedWidget,
  cardId: string,
): Promise<string> {
  // The card may have been deleted while its bundle was being read.
  await requireCard(trx, stream.id, cardId);
  const card = { user_id: stream.id, card_id: cardId };
  if ((await measureCard(trx, { ...card, slug: widget.slug })) > SHARE_LIMITS.cardBytes)
    throw createCardFullError();
  const id = randomId();
  await trx
    .insertInto('shares')
    .values({ ...widget, id, owner_id: stream.id, created_at: now })
    .execute();
  await trx
    .insertInto('share_members')
    .values({ ...card, share_id: id, role: 'owner', created_at: now })
    .execute();
  return id;
}

/**
 * Gives an invited member their card, and returns its id. The card and its data are one commit, so no device can
 * start the widget without them. Accepting twice makes one card.
 */
export async function accept(
  transaction: StreamTransaction,
  share: LockedShare,
  member: Membership,
  pageId: string,
): Promise<string> {
  if (member.card_id !== null) return member.card_id;
  const { trx, context } = transaction;
  const { share_id, user_id, owner_id } = member;
  await requireReachable(trx, user_id, owner_id);
  assertRoomForCard(await readMemberships(trx, { user_id }));
  if (!(await findInstall(trx, user_id, member)))
    throw new DeskshopError('conflict', `Your account does not have ${member.label} yet. Install it first.`);
  const problem = await checkInstall(trx, member);
  if (problem) throw new DeskshopError('conflict', `Your own ${problem}`);

  const holder: CardHolder = { ...member, card_id: randomId(), transaction };
  const values = (await readCardValues(trx, share.owner)).map(({ key_json, text_json, version }) => ({
    key: JSON.parse(key_json),
    version,
    text: fromColumn(text_json),
    previous: undefined,
  }));
  const writes = [
    ...(await translateWrites(share.owner, holder, values)),
    await createMarkerWrite(holder),
    await createCardWrite(holder, pageId),
  ];
  const size = writes.reduce((sum, { key, text }) => sum + measureRecord(key, text), 0);
  if (!fitsQuota(transaction, size)) throw quotaError(context);
  await setAuthor(holder, owner_id);
  await writeRecords(transaction, writes);
  await trx
    .updateTable('share_members')
    .set({ card_id: holder.card_id })
    .where((where) => where.and({ share_id, user_id }))
    .execute();
  announceShare(share);
  return holder.card_id;
}

async function createCardWrite(holder: CardHolder, pageId: string): Promise<RecordWrite> {
  const cards = await readCards(holder.transaction.trx, holder.user_id);
  const taken = new Set(
    cards.flatMap(({ widgetId, number }) => (widgetId === holder.widget_id ? number : [])),
  );
  let number = 1;
  while (taken.has(number)) number++;
  const order = cards.reduce((last, card) => Math.max(last, card.order), 0) + 1;
  const text = JSON.stringify({ widgetId: holder.widget_id, number, pageId, order });
  return { key: `card/${holder.card_id}`, version: CARD_VERSION, text, previous: undefined };
}
