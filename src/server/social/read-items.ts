// Turns rows into the posts, messages and comments that one person sees.
import { DeskshopError } from '../../common/errors.ts';
import type { Item, PageQuery, Person, Reactions } from '../../protocol/social.ts';
import type { Database } from '../database/database.ts';
import { type Page, readPage } from './paging.ts';
import { readPeople } from './people.ts';
import { type ItemRow, parsePlace, toItemReference, toPlace } from './places.ts';
import { type ItemQuery, type Relations, readRelations, selectVisibleItems } from './visibility.ts';

interface ItemDetails {
  /** It answers `canSee` for these items and any viewer. */
  relations: Relations;
  /** It leaves out the reactions, comments and replies of people who are hidden from the viewer. */
  toItem(row: ItemRow, viewerId: string): Item;
}

/** Reads what is shown with one to 100 items, once for any number of viewers. */
export async function readItemDetails(db: Database, rows: ItemRow[]): Promise<ItemDetails> {
  const ids = rows.map(({ id }) => id);
  const reactions = await db
    .selectFrom('social_reactions')
    .selectAll()
    .where('item_id', 'in', ids)
    .orderBy('position')
    .execute();
  const replied = await db
    .selectFrom('social_items')
    .select(['id', 'author_id'])
    .where(
      'id',
      'in',
      rows.map(({ id, reply_to }) => reply_to ?? id),
    )
    .execute();
  const commenters = await db
    .selectFrom('social_items')
    .select(({ fn }) => ['place', 'author_id', fn.countAll<number>().as('count')])
    .where(
      'place',
      'in',
      ids.map((id) => toPlace('post', id)),
    )
    .groupBy(['place', 'author_id'])
    .execute();
  const authorIds = [...rows, ...replied].map(({ author_id }) => author_id);
  const people = await readPeople(db, authorIds);
  const ownerIds = rows.map(({ owner_id }) => owner_id);
  const otherIds = [
    ...reactions.map(({ user_id }) => user_id),
    ...commenters.map(({ author_id }) => author_id),
  ];
  const relations = await readRelations(db, [...authorIds, ...ownerIds, ...otherIds], ownerIds);

  function toItem(row: ItemRow, viewerId: string): Item {
    const isShown = (userId: string): boolean =>
      !relations.areBlocked(userId, viewerId) && !relations.areBlocked(userId, row.owner_id);
    const byEmoji: Reactions = {};
    for (const { item_id, emoji, user_id } of reactions)
      if (item_id === row.id && isShown(user_id)) byEmoji[emoji] = [...(byEmoji[emoji] ?? []), user_id];
    const common = {
      id: row.id,
      position: row.position,
      // A foreign key guarantees the author, as the callers read in one transaction.
      author: people.get(row.author_id) as Person,
      text: JSON.parse(row.text_json),
      createdAt: row.created_at,
      reactions: byEmoji,
      clientId: viewerId === row.author_id ? row.client_id : null,
    };
    if (row.kind === 'post') {
      const commentCount = commenters
        .filter(({ place, author_id }) => parsePlace('post', place) === row.id && isShown(author_id))
        .reduce((sum, { count }) => sum + count, 0);
      const audience = row.audience === 'public' ? 'public' : 'friends';
      return {
        ...common,
        kind: 'post',
        audience,
        widget: JSON.parse(row.widget_json ?? 'null'),
        commentCount,
      };
    }
    const original = replied.find(({ id }) => id === row.reply_to);
    const author =
      original && !relations.areBlocked(original.author_id, viewerId) && people.get(original.author_id);
    const replyTo = author ? { id: original.id, author } : null;
    const { room, postId, topic } = toItemReference(row);
    return row.kind === 'message'
      ? { ...common, kind: 'message', room, recipientId: row.recipient_id, replyTo }
      : { ...common, kind: 'comment', postId, topic, replyTo };
  }

  return { relations, toItem };
}

export async function toItems<T extends Item>(db: Database, viewerId: string, rows: ItemRow[]): Promise<T[]> {
  if (rows.length === 0) return [];
  const { toItem } = await readItemDetails(db, rows);
  return rows.map((row) => toItem(row, viewerId) as T);
}

export async function readItem<T extends Item>(db: Database, viewerId: string, row: ItemRow): Promise<T> {
  return (await readItemDetails(db, [row])).toItem(row, viewerId) as T;
}

export async function readItemPage<T extends Item>(
  db: Database,
  viewerId: string,
  query: ItemQuery,
  paging: PageQuery,
): Promise<Page<T>> {
  const { items, hasMore } = await readPage(query, paging);
  return { items: await toItems<T>(db, viewerId, items), hasMore };
}

/** Reads a page of a room, a conversation or the comments on something. */
export function readPlacePage<T extends Item>(
  db: Database,
  viewerId: string,
  place: string,
  paging: PageQuery,
): Promise<Page<T>> {
  return readItemPage(db, viewerId, selectVisibleItems(db, viewerId).where('place', '=', place), paging);
}

export function findItem(db: Database, id: string): Promise<ItemRow | undefined> {
  return db.selectFrom('social_items').selectAll().where('id', '=', id).executeTakeFirst();
}

export async function requireVisibleItem(db: Database, viewerId: string, id: string): Promise<ItemRow> {
  const row = await selectVisibleItems(db, viewerId).where('id', '=', id).executeTakeFirst();
  if (!row) throw missingItemError();
  return row;
}

export function missingItemError(): DeskshopError {
  return new DeskshopError('not_found', 'That has been deleted, or is not shared with you.');
}
