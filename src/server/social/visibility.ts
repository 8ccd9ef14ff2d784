// Who may see what. `canSee` decides for an item in memory, and `selectVisibleItems` is the same rule as a query.
import type { SelectQueryBuilder } from 'kysely';
import type { Database, Tables } from '../database/database.ts';
import { toChunks } from '../sync/rows.ts';
import type { ItemRow, Placement } from './places.ts';

/** Each answer holds if one of the two people was given to `readRelations`. */
export interface Relations {
  /** Whether either has blocked the other. */
  areBlocked(a: string, b: string): boolean;
  areFriends(a: string, b: string): boolean;
}

const toPair = (a: string, b: string): string => (a < b ? `${a} ${b}` : `${b} ${a}`);

/** Reads the blocks of `userIds`, and the friends of `friendsOf`. */
export async function readRelations(
  db: Database,
  userIds: Iterable<string>,
  friendsOf: Iterable<string> = [],
): Promise<Relations> {
  const blocks = new Set<string>();
  const friends = new Set<string>();
  for (const ids of toChunks([...new Set(userIds)])) {
    const rows = await db
      .selectFrom('social_blocks')
      .selectAll()
      .where((where) => where('blocker_id', 'in', ids).or('blocked_id', 'in', ids))
      .execute();
    for (const row of rows) blocks.add(toPair(row.blocker_id, row.blocked_id));
  }
  for (const ids of toChunks([...new Set(friendsOf)])) {
    const rows = await selectFriends(db, ids).select('sent.follower_id').execute();
    for (const row of rows) friends.add(toPair(row.follower_id, row.id));
  }
  return {
    areBlocked: (a, b) => blocks.has(toPair(a, b)),
    areFriends: (a, b) => friends.has(toPair(a, b)),
  };
}

type Follows = Tables['social_follows'];

export function selectFriends(
  db: Database,
  userIds: string[],
): SelectQueryBuilder<Tables & { sent: Follows; returned: Follows }, 'sent' | 'returned', { id: string }> {
  return db
    .selectFrom('social_follows as sent')
    .innerJoin('social_follows as returned', (join) =>
      join
        .onRef('returned.follower_id', '=', 'sent.followed_id')
        .onRef('returned.followed_id', '=', 'sent.follower_id'),
    )
    .select('sent.followed_id as id')
    .where('sent.follower_id', 'in', userIds);
}

/** Selects whom a user has blocked, and who has blocked them. */
export function selectHidden(
  db: Database,
  userId: string,
): SelectQueryBuilder<Tables, 'social_blocks', { id: string }> {
  const blocks = db.selectFrom('social_blocks');
  return blocks
    .select('blocked_id as id')
    .where('blocker_id', '=', userId)
    .unionAll(blocks.select('blocker_id as id').where('blocked_id', '=', userId));
}

/** `relations` must have the blocks of the item's author and owner, and the friends of its owner. */
export function canSee(viewerId: string, item: Placement, { areBlocked, areFriends }: Relations): boolean {
  const { author_id: author, owner_id: owner, recipient_id: recipient } = item;
  // A comment is hidden from everyone once its author and the post's are parted, as neither could delete it.
  if (areBlocked(viewerId, author) || areBlocked(viewerId, owner) || areBlocked(author, owner)) return false;
  if (recipient !== null)
    return (viewerId === author || viewerId === recipient) && !areBlocked(author, recipient);
  return item.audience === 'public' || viewerId === owner || areFriends(viewerId, owner);
}

export type ItemQuery = SelectQueryBuilder<Tables, 'social_items', ItemRow>;

export function selectVisibleItems(db: Database, viewerId: string): ItemQuery {
  const hidden = selectHidden(db, viewerId);
  return db
    .selectFrom('social_items')
    .selectAll()
    .where('author_id', 'not in', hidden)
    .where('owner_id', 'not in', hidden)
    .where(({ eb, not, exists, selectFrom, ref }) =>
      eb('author_id', '=', ref('owner_id')).or(
        not(
          exists(
            selectFrom('social_blocks')
              .select('blocker_id')
              .where((block) =>
                block.or([
                  block('blocker_id', '=', ref('owner_id')).and('blocked_id', '=', ref('author_id')),
                  block('blocker_id', '=', ref('author_id')).and('blocked_id', '=', ref('owner_id')),
                ]),
              ),
          ),
        ),
      ),
    )
    .where(({ eb, or }) =>
      or([
        eb('audience', '=', 'public'),
        eb('recipient_id', '=', viewerId),
        eb('owner_id', '=', viewerId).and(
          eb('recipient_id', 'is', null).or('recipient_id', 'not in', hidden),
        ),
        eb('audience', '=', 'friends').and('owner_id', 'in', selectFriends(db, [viewerId])),
      ]),
    );
}
