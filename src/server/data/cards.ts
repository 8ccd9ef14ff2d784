import { DeskshopError } from '../../common/errors.ts';
import { tryParseJson } from '../../common/json.ts';
import type { Database } from '../database/database.ts';
import { hashText } from '../sync/keys.ts';
import { fromColumn } from '../sync/rows.ts';

interface Card {
  id: string;
  widgetId: string;
  number: number;
  order: number;
  status?: string;
}

/**
 * Returns the name of the space that holds a card's `ctx.storage`. `wanted` is the card's number, its public id such
 * as `odd/clock#2`, or its own id. Without it, the card with the lowest number is used. An app has one space.
 */
export async function findSpace(
  db: Database,
  streamId: string,
  slug: string,
  wanted?: string,
): Promise<string> {
  const bundle = await db
    .selectFrom('records')
    .innerJoin('files', (join) =>
      join.onRef('files.stream_id', '=', 'records.stream_id').onRef('files.hash', '=', 'records.file_hash'),
    )
    .select(['bundle_id', 'bundle_type'])
    .where('records.stream_id', '=', streamId)
    .where('key_hash', '=', hashText(`install/${slug}`))
    .executeTakeFirst();
  if (bundle?.bundle_type === 'app' && !wanted) return bundle.bundle_id;

  // A widget that a script of the page registers is not installed, and its slug is the end of its id.
  const isOfWidget = ({ widgetId }: Card): boolean =>
    bundle?.bundle_id ? widgetId === bundle.bundle_id : widgetId.split('/').at(-1) === slug;
  const cards = numberCards(
    (await readCards(db, streamId)).filter((card) => !card.status && isOfWidget(card)),
  );
  const isWanted = ({ id, widgetId, number }: Card): boolean =>
    [id, String(number), number === 1 ? widgetId : `${widgetId}#${number}`].includes(wanted ?? id);
  const card = cards.find(isWanted);
  if (card) return card.id;
  throw new DeskshopError(
    'not_found',
    cards.length > 0
      ? `"${slug}" has no card "${wanted}". Its cards have the numbers ${cards.map(({ number }) => number).join(', ')}.`
      : `"${slug}" has no card on this account's desktop. Add the widget in a browser that is signed in.`,
  );
}

/** Returns an account's cards in order, with those that are not on the desktop, but none that no device can read. */
export async function readCards(db: Database, streamId: string): Promise<Card[]> {
  const rows = await db
    .selectFrom('records')
    .select(['key_json', 'text_json'])
    .where((where) => where.and({ stream_id: streamId, collection: 'card' }))
    .where('text_json', 'is not', null)
    .execute();
  return rows
    .map(
      ({ key_json, text_json }): Card => ({
        ...Object(tryParseJson(fromColumn(text_json) ?? undefined)),
        id: JSON.parse(key_json).slice('card/'.length),
      }),
    )
    .filter(
      ({ widgetId, number, order }) => typeof widgetId === 'string' && [number, order].every(Number.isFinite),
    )
    .sort((a, b) => a.order - b.order || (a.id < b.id ? -1 : 1));
}

/** Numbers cards as the desktop shows them, lowest first: of two with one number, the later gets a free one. */
function numberCards(cards: Card[]): Card[] {
  const taken = new Set(cards.map(({ number }) => number));
  const seen = new Set<number>();
  let free = 1;
  return cards
    .map((card) => {
      if (!seen.has(card.number)) {
        seen.add(card.number);
        return card;
      }
      while (taken.has(free)) free++;
      return { ...card, number: free++ };
    })
    .sort((a, b) => a.number - b.number);
}
