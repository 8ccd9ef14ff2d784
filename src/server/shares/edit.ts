import type { ServerContext } from '../context.ts';
import { editStream, type StreamTransaction } from '../sync/streams.ts';
import {
  createNotSharedError,
  type LockedShare,
  lockShare,
  type Membership,
  readMemberships,
} from './members.ts';

/** Changes of membership write only markers and first copies, which name no device. */
export const WRITER = { name: 'Sharing', tokenId: 'shares' };

export async function requireMembership(
  { db }: ServerContext,
  userId: string,
  shareId: string,
): Promise<Membership> {
  const [own] = await readMemberships(db, { user_id: userId, share_id: shareId });
  if (!own) throw createNotSharedError();
  return own;
}

/** Runs `work` on a locked share that the user is in. */
export async function editShare<T>(
  context: ServerContext,
  userId: string,
  shareId: string,
  work: (share: LockedShare, own: Membership, transaction: StreamTransaction) => Promise<T>,
): Promise<T> {
  // Someone who is not in the share gets to lock nothing.
  await requireMembership(context, userId, shareId);
  return editStream(context, WRITER, userId, async (transaction) => {
    const share = await lockShare(transaction, shareId);
    const own = share.members.find(({ user_id }) => user_id === userId);
    if (!own) throw createNotSharedError();
    return work(share, own, transaction);
  });
}
