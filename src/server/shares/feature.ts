import { beforeDeletionHook } from '../accounts/users.ts';
import type { ServerContext } from '../context.ts';
import type { Feature } from '../feature.ts';
import { blockHook } from '../social/relations.ts';
import { announce } from '../threads/announce.ts';
import { editShare } from './edit.ts';
import { leaveShare, readMemberships, removeMember } from './members.ts';
import { addMemberRoutes, addOwnerRoutes } from './routes.ts';
import { MIGRATIONS } from './tables.ts';

/** Lets the owner of a card share it. `docs/sharing.md` has the rules. */
export const shares: Feature = {
  name: 'shares',
  migrations: MIGRATIONS,
  addRoutes(api, context) {
    addOwnerRoutes(api, context);
    addMemberRoutes(api, context);
    blockHook.listen(context, (blockerId, blockedId) => separate(context, blockerId, blockedId));
    beforeDeletionHook.listen(context, async (userId) => {
      for (const { share_id } of await readMemberships(context.db, { user_id: userId }))
        await editShare(context, userId, share_id, (share) => leaveShare(share, userId)).catch(ignoreEnded);
    });
  },
};

function ignoreEnded(error: unknown): void {
  if (Object(error).code !== 'not_found') throw error;
}

/** After a block, neither person has the other's cards. In a third person's share, both stay. */
async function separate(context: ServerContext, blockerId: string, blockedId: string): Promise<void> {
  for (const [memberId, ownerId] of [
    [blockerId, blockedId],
    [blockedId, blockerId],
  ] as const) {
    const memberships = await readMemberships(context.db, { user_id: memberId });
    for (const { share_id } of memberships.filter(({ owner_id }) => owner_id === ownerId))
      await editShare(context, memberId, share_id, (share) => removeMember(share, memberId, ownerId)).catch(
        ignoreEnded,
      );
    if (memberships.length > 0) announce(context, memberId, { type: 'shares' });
  }
}
