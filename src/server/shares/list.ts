import type { Share, ShareMember } from '../../protocol/shares.ts';
import type { Database } from '../database/database.ts';
import { readPeople } from '../social/people.ts';
import { type Relations, readRelations } from '../social/visibility.ts';
import { findInstall } from './bundle.ts';
import { type Membership, readMemberships } from './members.ts';

/** Returns a user's shares and invitations, oldest first. */
export async function listShares(db: Database, userId: string): Promise<Share[]> {
  const shares: Share[] = [];
  const relations = await readRelations(db, [userId]);
  for (const own of await readMemberships(db, { user_id: userId })) {
    const share = await describeShare(db, own, relations);
    if (share) shares.push(share);
  }
  return shares;
}

/** Describes a share as one member sees it. A block hides two members from each other. */
async function describeShare(
  db: Database,
  own: Membership,
  { areBlocked }: Relations,
): Promise<Share | undefined> {
  const rows = await readMemberships(db, { share_id: own.share_id });
  const people = await readPeople(
    db,
    rows.map(({ user_id }) => user_id),
  );
  const owner = people.get(own.owner_id);
  if (!owner) return undefined;
  const members: ShareMember[] = [];
  for (const { user_id, role, card_id } of rows) {
    const person = people.get(user_id);
    const isPending = card_id === null;
    if (!person || role === 'owner') continue;
    if (own.role === 'owner' || !(isPending || areBlocked(own.user_id, user_id)))
      members.push({ person, role, isPending });
  }
  const { share_id: id, slug, widget_id: widgetId, label, role, card_id: cardId } = own;
  const bundle = await findInstall(db, own.owner_id, own);
  return { id, slug, widgetId, label, owner, role, cardId, bundle, members };
}
