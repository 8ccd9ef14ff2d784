// The lists of rooms and of direct conversations.
import type { Conversation, Message, Person, Room } from '../../protocol/social.ts';
import type { Database } from '../database/database.ts';
import type { SocialTransaction } from './log.ts';
import { readPeople } from './people.ts';
import { parsePlace, toDirectPlace } from './places.ts';
import { toItems } from './read-items.ts';
import { selectHidden, selectVisibleItems } from './visibility.ts';

const MAX_LISTED = 100;

export async function listRooms(db: Database, viewerId: string): Promise<Room[]> {
  const rows = await db
    .selectFrom('social_items')
    .select(({ fn }) => ['place', fn.max('created_at').as('last_at')])
    .where('kind', '=', 'message')
    .where('audience', '=', 'public')
    .where('author_id', 'not in', selectHidden(db, viewerId))
    .groupBy('place')
    .orderBy(({ fn }) => fn.max('position'), 'desc')
    .limit(MAX_LISTED)
    .execute();
  return rows.map(({ place, last_at }) => ({
    name: parsePlace('room', place) ?? place,
    lastMessageAt: last_at,
  }));
}

export async function listConversations(db: Database, userId: string): Promise<Conversation[]> {
  const latest = db
    .selectFrom('social_items')
    .select(({ fn }) => fn.max('position').as('position'))
    .where(({ or, eb }) =>
      or([eb('recipient_id', '=', userId), eb('owner_id', '=', userId).and('audience', '=', 'direct')]),
    )
    .groupBy('place');
  const rows = await selectVisibleItems(db, userId)
    .where('position', 'in', latest)
    .orderBy('position', 'desc')
    .limit(MAX_LISTED)
    .execute();
  const unread = await db
    .selectFrom('social_items')
    .leftJoin('social_reads', (join) => join.on('user_id', '=', userId).onRef('sender_id', '=', 'author_id'))
    .select(({ fn }) => ['author_id', fn.countAll<number>().as('count')])
    .where('recipient_id', '=', userId)
    .where(({ eb, fn, lit }) =>
      eb('social_items.position', '>', fn.coalesce('social_reads.position', lit(0))),
    )
    .groupBy('author_id')
    .execute();
  const messages = await toItems<Message>(db, userId, rows);
  const getOtherId = ({ author, recipientId }: Message): string =>
    author.id === userId && recipientId ? recipientId : author.id;
  const people = await readPeople(db, messages.map(getOtherId));
  return messages.map((lastMessage) => ({
    person: people.get(getOtherId(lastMessage)) as Person,
    lastMessage,
    unreadCount: unread.find(({ author_id }) => author_id === getOtherId(lastMessage))?.count ?? 0,
  }));
}

/** The mark only moves forward, and never past the last message, so later ones are unread. */
export async function markConversationRead(
  { trx, log }: SocialTransaction,
  userId: string,
  senderId: string,
  upTo: number,
): Promise<void> {
  const last = await trx
    .selectFrom('social_items')
    .select('position')
    .where('place', '=', toDirectPlace(userId, senderId))
    .where('recipient_id', '=', userId)
    .where('position', '<=', upTo)
    .orderBy('position', 'desc')
    .limit(1)
    .executeTakeFirst();
  if (!last) return;
  const moved = await trx
    .insertInto('social_reads')
    .values({ user_id: userId, sender_id: senderId, ...last })
    .onConflict((conflict) =>
      conflict
        .columns(['user_id', 'sender_id'])
        .doUpdateSet(last)
        .where('social_reads.position', '<', last.position),
    )
    .returning('position')
    .executeTakeFirst();
  if (moved)
    await log({ type: 'plain', userIds: [userId], event: { type: 'conversation-read', userId: senderId } });
}
