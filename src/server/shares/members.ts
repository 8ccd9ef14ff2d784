// Who is in a share, and how that changes.
import type { SelectQueryBuilder } from 'kysely';
import { DeskshopError } from '../../common/errors.ts';
import { SHARE_KEY_PREFIX } from '../../protocol/data-keys.ts';
import { PREF_VERSION } from '../../protocol/layout-records.ts';
import type { MemberRole, ShareMarker } from '../../protocol/shares.ts';
import type { Database, Tables } from '../database/database.ts';
import { prepareQuery } from '../database/prepared.ts';
import { readPerson } from '../social/people.ts';
import { type RecordWrite, readRecords, writeRecords } from '../sync/records.ts';
import { toLine } from '../sync/rows.ts';
import type { StreamTransaction } from '../sync/streams.ts';
import { announce } from '../threads/announce.ts';
import { addNotice, listNotices } from './notices.ts';
import type { MemberRow, ShareRow } from './tables.ts';

/** A user's place in a share, together with that share. */
export type Membership = Omit<ShareRow, 'id' | 'created_at'> & MemberRow;

/** A member who has accepted, or the owner. Their stream is locked. */
export type CardHolder = Membership & { card_id: string; transaction: StreamTransaction };

export interface LockedShare {
  owner: CardHolder;
  /** Everyone who has a card, the owner included. */
  holders: CardHolder[];
  /** Also those who are only invited. */
  members: Membership[];
}

type MemberFilter = { user_id?: string; share_id?: string };

function selectMemberships(
  db: Database,
  filter: MemberFilter,
): SelectQueryBuilder<Tables, 'share_members' | 'shares', Membership> {
  return db
    .selectFrom('share_members')
    .innerJoin('shares', 'shares.id', 'share_members.share_id')
    .selectAll('share_members')
    .select(['owner_id', 'slug', 'widget_id', 'label', 'has_secrets'])
    .where((where) => where.and(filter))
    .orderBy('share_members.created_at')
    .orderBy('user_id');
}

export function readMemberships(db: Database, filter: MemberFilter): Promise<Membership[]> {
  return selectMemberships(db, filter).execute();
}

/** Every write reads these. */
export const readOwnMemberships = prepareQuery((db, user_id: string) => selectMemberships(db, { user_id }));

export async function hasShareNews(db: Database, userId: string): Promise<boolean> {
  return (await readOwnMemberships(db, userId)).length + (await listNotices(db, userId)).length > 0;
}

/** It is the same whether the share is gone or is other people's. */
export function createNotSharedError(): DeskshopError {
  return new DeskshopError('not_found', 'That card is not shared with you, or no longer.');
}

/** Locks the stream of everyone who has the card. Until the transaction ends, nobody can join, leave or write. */
export async function lockShare(transaction: StreamTransaction, shareId: string): Promise<LockedShare> {
  const readHolderIds = (members: Membership[]): string[] =>
    members.flatMap(({ user_id, card_id }) => (card_id === null ? [] : user_id));
  const read = (): Promise<Membership[]> => readMemberships(transaction.trx, { share_id: shareId });
  // The members can change until the owner's stream is locked, so they are read again.
  await transaction.lockStreams(readHolderIds(await read()));
  const members = await read();
  const locked = await transaction.lockStreams(readHolderIds(members));
  const holders = members.flatMap(({ card_id, ...member }) => {
    const own = locked.get(member.user_id);
    return card_id !== null && own ? { ...member, card_id, transaction: own } : [];
  });
  const owner = holders.find(({ role }) => role === 'owner');
  if (!owner) throw createNotSharedError();
  return { owner, holders, members };
}

/** Tells every member's desktops to read their shares again, once the transaction is committed. */
export function announceShare({ owner, members }: LockedShare): void {
  const { context, onCommit } = owner.transaction;
  for (const { user_id } of members) onCommit.push(() => announce(context, user_id, { type: 'shares' }));
}

export async function readName(db: Database, userId: string): Promise<string> {
  return toLine((await readPerson(db, userId))?.displayName ?? 'Someone');
}

/** Returns the write that marks a member's card as shared, or with `isShared` false takes the mark away. */
export async function createMarkerWrite(
  { transaction, card_id, slug, role }: CardHolder,
  isShared = true,
): Promise<RecordWrite> {
  const key = SHARE_KEY_PREFIX + card_id;
  const previous = (await readRecords(transaction.trx, transaction.stream.id, [key])).get(key);
  const text = isShared ? JSON.stringify({ slug, role } satisfies ShareMarker) : null;
  return { key, version: PREF_VERSION, text, previous };
}

export async function writeMarker(holder: CardHolder, isShared = true): Promise<void> {
  await writeRecords(holder.transaction, [await createMarkerWrite(holder, isShared)]);
}

export async function setRole(share: LockedShare, member: Membership, role: MemberRole): Promise<void> {
  if (member.role === role) return;
  const { share_id, user_id, owner_id, label } = member;
  const { trx } = share.owner.transaction;
  await trx
    .updateTable('share_members')
    .set({ role })
    .where((where) => where.and({ share_id, user_id }))
    .execute();
  announceShare(share);
  const holder = share.holders.find((each) => each.user_id === user_id);
  if (!holder) return;
  await writeMarker({ ...holder, role });
  const access = role === 'edit' ? 'edit' : 'only view';
  await addNotice(holder.transaction, `You can now ${access} ${await readName(trx, owner_id)}’s ${label}.`);
}

/**
 * Takes a member out, or everyone if it is the owner. Each keeps their card as a private copy, so an edit that is
 * still on its way lands there. `actorId` is who asked for it, and needs no notice.
 */
export async function removeMember(share: LockedShare, userId: string, actorId: string): Promise<void> {
  const { owner, holders, members } = share;
  const { trx } = owner.transaction;
  const { share_id, label } = owner;
  const endsShare = userId === owner.user_id || members.length <= 2;
  if (endsShare) await trx.deleteFrom('shares').where('id', '=', share_id).execute();
  else
    await trx
      .deleteFrom('share_members')
      .where((where) => where.and({ share_id, user_id: userId }))
      .execute();
  for (const holder of holders) {
    if (!endsShare && holder.user_id !== userId) continue;
    await writeMarker(holder, false);
    if (holder !== owner && holder.user_id !== actorId)
      await addNotice(holder.transaction, `${label} is no longer shared with you. You keep your own copy.`);
  }
  announceShare(share);
}

/** Takes the transaction's own user out, and tells the owner. */
export async function leaveShare(share: LockedShare, userId: string): Promise<void> {
  const { owner, holders } = share;
  await removeMember(share, userId, userId);
  if (userId === owner.user_id) return;
  const verb = holders.some(({ user_id }) => user_id === userId) ? 'left' : 'declined';
  const name = await readName(owner.transaction.trx, userId);
  await addNotice(owner.transaction, `${name} ${verb} your shared ${owner.label}.`);
}
