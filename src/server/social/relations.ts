// Follows and blocks.
import { DeskshopError } from '../../common/errors.ts';
import type { Person } from '../../protocol/social.ts';
import type { Database } from '../database/database.ts';
import { createHook } from '../hook.ts';
import type { SocialTransaction } from './log.ts';
import { addNotification } from './notifications.ts';
import { readPerson, unreachableError } from './people.ts';
import { readRelations } from './visibility.ts';

/** The listeners are awaited after a block has been committed, on the node that took the request. */
export const blockHook = createHook<[blockerId: string, blockedId: string]>();

/** Returns whether either has blocked the other. */
export async function areBlocked(db: Database, a: string, b: string): Promise<boolean> {
  return (await readRelations(db, [a])).areBlocked(a, b);
}

export async function requireReachable(db: Database, userId: string, otherId: string): Promise<Person> {
  const person = await readPerson(db, otherId);
  if (!person || (await areBlocked(db, userId, otherId))) throw unreachableError();
  return person;
}

export function requireOther(userId: string, otherId: string, verb: string): void {
  if (userId === otherId) throw new DeskshopError('invalid_arguments', `You cannot ${verb} yourself.`);
}

export async function setFollowing(
  transaction: SocialTransaction,
  followerId: string,
  followedId: string,
  isFollowing: boolean,
): Promise<void> {
  requireOther(followerId, followedId, 'follow');
  const { trx, log } = transaction;
  await requireReachable(trx, followerId, followedId);
  const row = { follower_id: followerId, followed_id: followedId };
  const change = isFollowing
    ? trx
        .insertInto('social_follows')
        .values(row)
        .onConflict((conflict) => conflict.doNothing())
        .returningAll()
    : trx
        .deleteFrom('social_follows')
        .where((where) => where.and(row))
        .returningAll();
  if (!(await change.executeTakeFirst())) return;
  await log({ type: 'follow', followerId, followedId, isFollowing });
  if (isFollowing)
    await addNotification(transaction, { userId: followedId, actorId: followerId, type: 'follow' });
}

export async function setBlocked(
  { trx, log }: SocialTransaction,
  blockerId: string,
  blockedId: string,
  isBlocked: boolean,
): Promise<void> {
  requireOther(blockerId, blockedId, 'block');
  const userIds = [blockerId, blockedId];
  if (!(await readPerson(trx, blockedId))) throw unreachableError();
  const row = { blocker_id: blockerId, blocked_id: blockedId };
  const wereBlocked = await areBlocked(trx, blockerId, blockedId);
  await trx
    .deleteFrom('social_blocks')
    .where((where) => where.and(row))
    .execute();
  if (isBlocked) {
    await trx.insertInto('social_blocks').values(row).execute();
    const follows = trx.deleteFrom('social_follows');
    await follows.where('follower_id', 'in', userIds).where('followed_id', 'in', userIds).execute();
  }
  // Someone who is blocked must not be able to disturb the other by blocking and unblocking them.
  const affectsBoth = wereBlocked !== (await areBlocked(trx, blockerId, blockedId));
  await log({ type: 'plain', userIds: affectsBoth ? userIds : [blockerId], event: { type: 'reset' } });
}
