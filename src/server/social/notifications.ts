import { randomId } from '../../common/random-id.ts';
import { shorten } from '../../common/shorten.ts';
import type { Notification, PageQuery, Person } from '../../protocol/social.ts';
import type { ServerContext } from '../context.ts';
import type { Database, Tables } from '../database/database.ts';
import { editSocial, type SocialTransaction } from './log.ts';
import { type Page, readPage } from './paging.ts';
import { readPeople } from './people.ts';
import { toItemReference } from './places.ts';
import { selectHidden, selectVisibleItems } from './visibility.ts';

const MAX_PER_USER = 200;
const EXCERPT_LENGTH = 140;

type NotificationRow = Tables['social_notifications'];

interface NewNotification {
  userId: string;
  actorId: string;
  type: Notification['type'];
  itemId?: string;
  label?: string;
}

/** Following or reacting a second time does not notify again, so toggling cannot be used to pester. */
export async function addNotification(
  { trx, now, log }: SocialTransaction,
  { userId, actorId, type, itemId, label }: NewNotification,
): Promise<void> {
  if (userId === actorId) return;
  const subject = {
    user_id: userId,
    actor_id: actorId,
    type,
    item_id: itemId ?? null,
    label_json: label === undefined ? null : JSON.stringify(shorten(label, EXCERPT_LENGTH)),
  };
  const all = trx.selectFrom('social_notifications');
  const same = all.select('read_at').where((where) => where.and(subject));
  // A card may be shared again, or have the name of another.
  if ((await same.execute()).some(({ read_at }) => type !== 'share' || read_at === null)) return;
  const id = randomId();
  const position = await log({ type: 'notification', id });
  await trx
    .insertInto('social_notifications')
    .values({ ...subject, id, position, created_at: now, read_at: null })
    .execute();
  const firstDropped = all.select('position').where('user_id', '=', userId).orderBy('position', 'desc');
  await trx
    .deleteFrom('social_notifications')
    .where('user_id', '=', userId)
    .where('position', '<=', firstDropped.limit(1).offset(MAX_PER_USER))
    .execute();
}

export function notifyOfShare(
  context: ServerContext,
  share: { userId: string; actorId: string; label: string },
): Promise<void> {
  return editSocial(context, (transaction) => addNotification(transaction, { ...share, type: 'share' }));
}

/** Reads a user's notifications, or the one with that id. Those from hidden people are left out. */
export async function listNotifications(
  db: Database,
  userId: string,
  paging: PageQuery,
  id?: string,
): Promise<Page<Notification> & { unreadCount: number }> {
  const shown = db
    .selectFrom('social_notifications')
    .where('user_id', '=', userId)
    .where('actor_id', 'not in', selectHidden(db, userId));
  const { items, hasMore } = await readPage((id ? shown.where('id', '=', id) : shown).selectAll(), paging);
  const unread = await shown.select('id').where('read_at', 'is', null).execute();
  return { items: await toNotifications(db, userId, items), hasMore, unreadCount: unread.length };
}

async function toNotifications(
  db: Database,
  userId: string,
  rows: NotificationRow[],
): Promise<Notification[]> {
  const actors = await readPeople(
    db,
    rows.map(({ actor_id }) => actor_id),
  );
  const itemIds = rows.flatMap(({ item_id }) => item_id ?? []);
  const items =
    itemIds.length > 0 ? await selectVisibleItems(db, userId).where('id', 'in', itemIds).execute() : [];
  return rows.map((row) => {
    const item = items.find(({ id }) => id === row.item_id);
    const text =
      JSON.parse(item?.text_json ?? row.label_json ?? '""') || JSON.parse(item?.widget_json ?? '{}').label;
    return {
      id: row.id,
      position: row.position,
      type: row.type,
      actor: actors.get(row.actor_id) as Person,
      item: item ? toItemReference(item) : null,
      text: shorten(text ?? '', EXCERPT_LENGTH),
      createdAt: row.created_at,
      readAt: row.read_at,
    };
  });
}

/** Without an id, it marks all of the user's. */
export async function markNotificationsRead(
  { trx, now, log }: SocialTransaction,
  userId: string,
  id?: string,
): Promise<void> {
  const unread = trx
    .updateTable('social_notifications')
    .set({ read_at: now })
    .where('user_id', '=', userId)
    .where('read_at', 'is', null);
  const marked = await (id ? unread.where('id', '=', id) : unread).returning('id').execute();
  if (marked.length > 0)
    await log({ type: 'plain', userIds: [userId], event: { type: 'notifications-read', id: id ?? null } });
}
