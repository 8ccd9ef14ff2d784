import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import type { Item, Notification, Post, Reactions } from '../../protocol/social.ts';
import { toNameKey } from '../accounts/users.ts';
import type { Database } from '../database/database.ts';
import { addChat, deleteEmptyRooms } from './chats.ts';
import type { SocialTransaction } from './log.ts';
import { addNotification } from './notifications.ts';
import { type ItemRow, toPlace } from './places.ts';
import { readItem, requireVisibleItem } from './read-items.ts';
import type { Target } from './targets.ts';
import { canSee, readRelations, selectVisibleItems } from './visibility.ts';

const MAX_MENTIONS = 10;
const MAX_EMOJI_PER_ITEM = 20;
/** The first part keeps an e-mail address from being one. */
const MENTION = /(?<![\p{L}\p{N}])@([\p{L}\p{N}_](?:[\p{L}\p{M}\p{N}_.-]*[\p{L}\p{M}\p{N}_])?)/gu;

interface Content {
  text: string;
  widget?: Post['widget'];
  replyTo?: string;
  clientId?: string;
}

/** Stores an item, unless its author has sent one with that `clientId` before. */
export async function addItem<T extends Item>(
  transaction: SocialTransaction,
  target: Target,
  { text, widget, replyTo, clientId }: Content,
): Promise<T> {
  const { trx, now, log } = transaction;
  const authorId = target.author_id;
  const earlier = clientId && (await findSent(trx, target, clientId));
  if (earlier) return readItem(trx, authorId, earlier);

  // What it answers may have been deleted while it was typed. It is then sent as an ordinary one.
  const inPlace = selectVisibleItems(trx, authorId).where('place', '=', target.place);
  const original = replyTo ? await inPlace.where('id', '=', replyTo).executeTakeFirst() : undefined;
  const id = randomId();
  const row: ItemRow = {
    ...target,
    id,
    position: await log({ type: 'item', id }),
    reply_to: original?.id ?? null,
    client_id: clientId ?? null,
    text_json: JSON.stringify(text),
    widget_json: widget ? JSON.stringify(widget) : null,
    created_at: now,
  };
  await trx.insertInto('social_items').values(row).execute();
  if (row.kind === 'message') await addChat(trx, row);
  if (row.audience !== 'direct') await notifyOfItem(transaction, row, text, original);
  return readItem(trx, authorId, row);
}

async function findSent(db: Database, target: Target, clientId: string): Promise<ItemRow | undefined> {
  const query = db.selectFrom('social_items').selectAll().where('author_id', '=', target.author_id);
  const row = await query.where('client_id', '=', clientId).executeTakeFirst();
  if (row && row.place !== target.place)
    throw new DeskshopError('conflict', 'That "clientId" was used somewhere else. Give each item a new one.');
  return row;
}

/** Each person gets one notification, with the reason that concerns them most. */
async function notifyOfItem(
  transaction: SocialTransaction,
  row: ItemRow,
  text: string,
  original: ItemRow | undefined,
): Promise<void> {
  const { trx } = transaction;
  const reasons = new Map<string, Notification['type']>();
  const names = [...new Set([...text.matchAll(MENTION)].map(([, name = '']) => toNameKey(name)))];
  const mentioned = trx
    .selectFrom('users')
    .select('id')
    .where('name_key', 'in', names.slice(0, MAX_MENTIONS));
  if (names.length > 0) for (const { id } of await mentioned.execute()) reasons.set(id, 'mention');
  reasons.set(row.owner_id, 'comment');
  if (original) reasons.set(original.author_id, 'reply');
  reasons.delete(row.author_id);
  if (reasons.size === 0) return;
  const relations = await readRelations(trx, [row.author_id, row.owner_id], [row.owner_id]);
  for (const [userId, type] of reasons) {
    if (canSee(userId, row, relations))
      await addNotification(transaction, { userId, actorId: row.author_id, type, itemId: row.id });
  }
}

/** A post's comments go with it, and so do reactions and notifications. */
export async function deleteItem({ trx, log }: SocialTransaction, row: ItemRow): Promise<void> {
  const { id, kind, place, author_id, owner_id, audience, recipient_id } = row;
  await trx
    .deleteFrom('social_items')
    .where((where) => where('id', '=', id).or('place', '=', toPlace('post', id)))
    .execute();
  if (kind === 'message') await deleteEmptyRooms(trx, place);
  await log({ type: 'deleted', item: { id, kind, place, author_id, owner_id, audience, recipient_id } });
}

/** Deletes a user's reactions and the items that they wrote for those audiences, with the comments on their posts. */
export async function deleteItemsOf(
  { trx, log }: SocialTransaction,
  userId: string,
  audiences: ItemRow['audience'][],
): Promise<void> {
  const items = await trx
    .deleteFrom('social_items')
    .where((where) => where('author_id', '=', userId).or('owner_id', '=', userId))
    .where('audience', 'in', audiences)
    .executeTakeFirst();
  const reactions = await trx.deleteFrom('social_reactions').where('user_id', '=', userId).executeTakeFirst();
  if (!items.numDeletedRows && !reactions.numDeletedRows) return;
  await deleteEmptyRooms(trx);
  await log({ type: 'cleared', userId });
}

export async function setReaction(
  transaction: SocialTransaction,
  userId: string,
  itemId: string,
  { emoji, isOn }: { emoji: string; isOn: boolean },
): Promise<Reactions> {
  const { trx, log } = transaction;
  const row = await requireVisibleItem(trx, userId, itemId);
  const existing = await trx
    .selectFrom('social_reactions')
    .selectAll()
    .where('item_id', '=', itemId)
    .execute();
  if (isOn !== existing.some((each) => each.user_id === userId && each.emoji === emoji)) {
    const key = { item_id: itemId, user_id: userId, emoji };
    const position = await log({ type: 'reactions', id: itemId, actorId: userId });
    if (!isOn) {
      await trx
        .deleteFrom('social_reactions')
        .where((where) => where.and(key))
        .execute();
    } else {
      if (new Set([emoji, ...existing.map((each) => each.emoji)]).size > MAX_EMOJI_PER_ITEM)
        throw new DeskshopError(
          'conflict',
          `This has ${MAX_EMOJI_PER_ITEM} different reactions. Choose one of them.`,
        );
      await trx
        .insertInto('social_reactions')
        .values({ ...key, position })
        .execute();
      if (row.audience !== 'direct')
        await addNotification(transaction, {
          userId: row.author_id,
          actorId: userId,
          type: 'reaction',
          itemId,
        });
    }
  }
  return (await readItem(trx, userId, row)).reactions;
}
