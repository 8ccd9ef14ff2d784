import { tryOrUndefined } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import { isCardRecord } from '../../protocol/layout-records.ts';
import type { CardRecord } from '../card-record.ts';
import { type CardVersion1, migrateValue, RECORD_TYPES } from '../record-types.ts';

/** Version 1 kept all cards in one list, and had a separate list of the enabled widgets. */
interface LayoutVersion1 {
  cards: CardVersion1[];
  removed?: (CardVersion1 & { at?: number })[];
}

/**
 * Returns a record for each card, by id. The cards keep their ids, because data, settings and wires are stored
 * under them. Throws if a card is damaged.
 */
export function convertLayout(
  { cards, removed = [] }: LayoutVersion1,
  enabled?: string[],
): Map<string, CardRecord> {
  const records = new Map<string, CardRecord>();
  for (const card of removed)
    records.set(card.id, { ...convertCard(card), status: 'removed', removedAt: Number(card.at) || 0 });
  cards.forEach((card, order) => {
    const isDisabled = enabled && !enabled.includes(card.widgetId);
    records.set(card.id, { ...convertCard(card), order, ...(isDisabled && { status: 'disabled' }) });
  });
  return records;
}

/** Returns the record that keeps the data of a widget with no first card reachable, under its version 1 id. */
export function createReservedCard(id: string): CardRecord {
  return { ...convertCard({ id, widgetId: id.replace(/#\d+$/, '') }), status: 'reserved' };
}

/** Returns the id of the card that a space of version 1 belongs to, if it may belong to one. */
export function findCardId(space: string): string | undefined {
  const id = space.replace(/^(settings|secrets)\/v1\//, '');
  return /^(files|documents|queue|wires)\/v1$|@host$|^$/.test(id) ? undefined : id;
}

function convertCard(card: CardVersion1): CardRecord {
  const record = migrateValue(RECORD_TYPES.card, 1, card) as CardRecord;
  if (!isCardRecord(record)) throw new TypeError('A card is damaged.');
  return record;
}

/** The lists that version 1 kept in one preference, as `{version: 1, [field]: items}`. */
const ITEM_LISTS = new Map([
  ['todos', { field: 'items', prefix: 'todo:' }],
  ['usageGoals', { field: 'goals', prefix: 'goal:' }],
]);

/** Returns the preferences that one of version 1 becomes: a list becomes one for each item. */
export function convertPref(name: string, value: Json): [name: string, value: Json][] {
  const list = ITEM_LISTS.get(name);
  const converted = tryOrUndefined((): [string, Json][] | undefined => {
    if (name === 'pinned' || name === 'unpinned') {
      const slugs = (value as Json[]).filter((slug) => typeof slug === 'string');
      return slugs.map((slug) => [`pinned:${slug}`, name === 'pinned']);
    }
    const { version, [list?.field ?? '']: items } = Object(value);
    if (!list || version !== 1) return undefined;
    return (items as Json[]).map((item, order) => [
      list.prefix + Object(item).id,
      { ...Object(item), order },
    ]);
  });
  // A value of an unexpected shape is kept as it is.
  return converted ?? [[name, value]];
}
