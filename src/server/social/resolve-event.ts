import type { Item, Person, SocialEvent } from '../../protocol/social.ts';
import type { Database } from '../database/database.ts';
import type { LoggedEvent } from './log.ts';
import { listNotifications } from './notifications.ts';
import { readPeople, readPerson } from './people.ts';
import { type ItemRow, toItemReference } from './places.ts';
import { readUserRooms } from './presence.ts';
import { findItem, readItemDetails } from './read-items.ts';
import { canSee, type Relations, readRelations } from './visibility.ts';

/** Returns the event as one user gets it, or nothing if they do not. */
export type EventView = (viewerId: string) => SocialEvent | undefined;

export const FOR_NOBODY: EventView = () => undefined;

/** Reads all that an event needs, once for any number of sockets. */
export async function resolveEvent(db: Database, logged: LoggedEvent): Promise<EventView> {
  switch (logged.type) {
    case 'plain':
      return logged.userIds ? onlyFor(logged.userIds, logged.event) : () => logged.event;
    case 'item':
      return resolveItem(db, logged.id, toItemEvent);
    case 'reactions': {
      const { areBlocked } = await readRelations(db, [logged.actorId]);
      return resolveItem(db, logged.id, ({ reactions }, row, viewerId) =>
        areBlocked(logged.actorId, viewerId)
          ? undefined
          : { type: 'reactions', item: toItemReference(row), reactions },
      );
    }
    case 'deleted': {
      const { item } = logged;
      const relations = await readRelations(db, [item.author_id, item.owner_id], [item.owner_id]);
      const event: SocialEvent = { type: 'deleted', item: toItemReference(item) };
      return (viewerId) => (canSee(viewerId, item, relations) ? event : undefined);
    }
    case 'presence': {
      const rooms = await readUserRooms(db, logged.userId);
      return aboutPerson(db, logged.userId, (person) => ({
        type: 'presence',
        person,
        isOnline: !!rooms,
        rooms: rooms ?? [],
      }));
    }
    case 'profile':
      return aboutPerson(db, logged.userId, (person) => ({ type: 'profile', person }));
    case 'cleared':
      return aboutPerson(db, logged.userId, () => ({ type: 'reset' }));
    case 'own-profile': {
      const person = await readPerson(db, logged.userId);
      return person ? onlyFor([person.id], { type: 'profile', person }) : FOR_NOBODY;
    }
    case 'follow':
      return resolveFollow(db, logged);
    case 'notification':
      return resolveNotification(db, logged.id);
  }
}

function onlyFor(userIds: string[], event: SocialEvent): EventView {
  return (viewerId) => (userIds.includes(viewerId) ? event : undefined);
}

/** The event goes to everyone from whom that person is not hidden. */
export async function aboutPerson(
  db: Database,
  userId: string,
  toEvent: (person: Person) => SocialEvent,
): Promise<EventView> {
  const person = await readPerson(db, userId);
  if (!person) return FOR_NOBODY;
  const { areBlocked } = await readRelations(db, [userId]);
  const event = toEvent(person);
  return (viewerId) => (areBlocked(userId, viewerId) ? undefined : event);
}

type ToEvent = (item: Item, row: ItemRow, viewerId: string, relations: Relations) => SocialEvent | undefined;

async function resolveItem(db: Database, id: string, toEvent: ToEvent): Promise<EventView> {
  const row = await findItem(db, id);
  if (!row) return FOR_NOBODY;
  const { relations, toItem } = await readItemDetails(db, [row]);
  return (viewerId) =>
    canSee(viewerId, row, relations) ? toEvent(toItem(row, viewerId), row, viewerId, relations) : undefined;
}

const toItemEvent: ToEvent = (item, { owner_id }, viewerId, { areFriends }) => {
  if (item.kind === 'message') return { type: 'message', message: item };
  if (item.kind === 'comment') return { type: 'comment', comment: item };
  const feeds: ('public' | 'friends')[] = item.audience === 'public' ? ['public'] : [];
  if (viewerId === owner_id || areFriends(viewerId, owner_id)) feeds.push('friends');
  return { type: 'post', post: item, feeds };
};

async function resolveFollow(
  db: Database,
  { followerId, followedId, isFollowing }: LoggedEvent & { type: 'follow' },
): Promise<EventView> {
  const people = await readPeople(db, [followerId, followedId]);
  const [follower, followed] = [people.get(followerId), people.get(followedId)];
  const { areBlocked } = await readRelations(db, [followerId]);
  if (!follower || !followed || areBlocked(followerId, followedId)) return FOR_NOBODY;
  return onlyFor([followerId, followedId], { type: 'follow', follower, followed, isFollowing });
}

async function resolveNotification(db: Database, id: string): Promise<EventView> {
  const row = await db
    .selectFrom('social_notifications')
    .select('user_id')
    .where('id', '=', id)
    .executeTakeFirst();
  if (!row) return FOR_NOBODY;
  const [notification] = (await listNotifications(db, row.user_id, { limit: 1, offset: 0 }, id)).items;
  return notification ? onlyFor([row.user_id], { type: 'notification', notification }) : FOR_NOBODY;
}
