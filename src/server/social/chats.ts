// The lists of rooms and of direct conversations.
import type { Conversation, Message, Person, Room } from '../../protocol/social.ts';
import type { Database } from '../database/database.ts';
import type { SocialTransaction } from './log.ts';
import { readPeople } from './people.ts';
import { type ItemRow, parsePlace, toDirectPlace } from './places.ts';
import { toItems } from './read-items.ts';
import { selectHidden } from './visibility.ts';

const MAX_LISTED = 100;

/** Lists a new message's room or conversation, unless it is listed. */
export async function addChat(db: Database, { place, author_id, recipient_id }: ItemRow): Promise<void> {
  const insert = recipient_id
    ? db.insertInto('social_conversations').values([
        { user_id: author_id, other_id: recipient_id, place, read_position: 0 },
        { user_id: recipient_id, other_id: author_id, place, read_position: 0 },
      ])
    : db.insertInto('social_rooms').values({ place });
  await insert.onConflict((conflict) => conflict.doNothing()).execute();
}

export async function isRoomListed(db: Database, place: string): Promise<boolean> {
  return !!(await db
    .selectFrom('social_rooms')
    .select('place')
    .where('place', '=', place)
    .executeTakeFirst());
}

/** A room's name was typed too, so it goes with its last message. Without `place`, it checks every room. */
export async function deleteEmptyRooms(db: Database, place?: string): Promise<void> {
  const rooms = db.deleteFrom('social_rooms');
  await (place ? rooms.where('place', '=', place) : rooms)
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom('social_items').select('id').whereRef('social_items.place', '=', 'social_rooms.place'),
        ),
      ),
    )
    .execute();
}

/** Reads the last message that the viewer may see in each room, or in each of their conversations. */
function readLastMessages(
  db: Database,
  viewerId: string,
  type: 'rooms' | 'conversations',
): Promise<ItemRow[]> {
  const hidden = selectHidden(db, viewerId);
  const chats =
    type === 'rooms'
      ? db.selectFrom('social_rooms').select('place')
      : db
          .selectFrom('social_conversations')
          .select('place')
          .where('user_id', '=', viewerId)
          .where('other_id', 'not in', hidden);
  const lastIds = db
    .selectFrom(chats.as('chat'))
    .select(({ selectFrom }) =>
      selectFrom('social_items as last')
        .select('last.id')
        .whereRef('last.place', '=', 'chat.place')
        .where('last.author_id', 'not in', hidden)
        .orderBy('last.position', 'desc')
        .limit(1)
        .as('id'),
    );
  const query = db.selectFrom('social_items').selectAll().where('id', 'in', lastIds);
  return query.orderBy('position', 'desc').limit(MAX_LISTED).execute();
}

export async function listRooms(db: Database, viewerId: string): Promise<Room[]> {
  const rows = await readLastMessages(db, viewerId, 'rooms');
  return rows.map(({ place, created_at }) => ({
    name: parsePlace('room', place) ?? place,
    lastMessageAt: created_at,
  }));
}

export async function listConversations(db: Database, userId: string): Promise<Conversation[]> {
  const messages = await toItems<Message>(db, userId, await readLastMessages(db, userId, 'conversations'));
  const unread = await db
    .selectFrom('social_conversations as chat')
    .select(({ selectFrom }) => [
      'other_id',
      selectFrom('social_items')
        .select(({ fn }) => fn.countAll<number>().as('count'))
        .whereRef('social_items.place', '=', 'chat.place')
        .whereRef('position', '>', 'chat.read_position')
        .where('author_id', '!=', userId)
        .as('count'),
    ])
    .where('user_id', '=', userId)
    .execute();
  const getOtherId = ({ author, recipientId }: Message): string =>
    author.id === userId && recipientId ? recipientId : author.id;
  const people = await readPeople(db, messages.map(getOtherId));
  return messages.map((lastMessage) => ({
    person: people.get(getOtherId(lastMessage)) as Person,
    lastMessage,
    unreadCount: unread.find(({ other_id }) => other_id === getOtherId(lastMessage))?.count ?? 0,
  }));
}

/** The mark only moves forward, and never past the last message, so later ones are unread. */
export async function markConversationRead(
  { trx, log }: SocialTransaction,
  userId: string,
  otherId: string,
  upTo: number,
): Promise<void> {
  const last = await trx
    .selectFrom('social_items')
    .select('position')
    .where('place', '=', toDirectPlace(userId, otherId))
    .where('position', '<=', upTo)
    .orderBy('position', 'desc')
    .limit(1)
    .executeTakeFirst();
  if (!last) return;
  const moved = await trx
    .updateTable('social_conversations')
    .set({ read_position: last.position })
    .where('user_id', '=', userId)
    .where('other_id', '=', otherId)
    .where('read_position', '<', last.position)
    .returning('place')
    .executeTakeFirst();
  if (moved)
    await log({ type: 'plain', userIds: [userId], event: { type: 'conversation-read', userId: otherId } });
}
