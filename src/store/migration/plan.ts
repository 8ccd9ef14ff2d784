import { tryOrUndefined } from '../../common/errors.ts';
import { type Json, tryParseJson } from '../../common/json.ts';
import type { CardRecord } from '../card-record.ts';
import { convertLayout, convertPref } from './convert.ts';

/** Version 1's items in `localStorage`: the text under `layout`, and under each `pref/<name>`. */
type Items = Record<string, string>;

/** The new value of each database key. `undefined` deletes it. */
type Changes = Map<string, unknown>;

interface Plan {
  changes: Changes;
  /** The keys of the items that cannot be read. */
  damaged: string[];
}

interface PlanInput {
  /** The items as they were last imported. */
  before: Items;
  after: Items;
  /** The cards that this version has. */
  cards: ReadonlyMap<string, CardRecord>;
  /** Given for the first import only. From then on, the layout follows that list by itself. */
  enabled?: string[];
}

/**
 * Returns what must change to bring in all that version 1 has written since the last import. Only the difference
 * is imported, so an old tab that is still open does not undo what the user has done in a new one.
 */
export function planImport({ before, after, cards, enabled }: PlanInput): Plan {
  const changes: Changes = new Map();
  const deletions: string[] = [];
  const damaged: string[] = [];
  for (const [key, text] of Object.entries(after)) {
    if (text === before[key]) continue;
    const current = convertItem(key, text, enabled);
    if (!current) {
      damaged.push(key);
      continue;
    }
    const previous = convertItem(key, before[key]) ?? new Map();
    for (const [recordKey, value] of current) {
      const old = previous.get(recordKey);
      if (key === 'layout') {
        const card = mergeCard(recordKey.slice('card/'.length), old, value as CardRecord, cards);
        if (card) changes.set(recordKey, card);
      } else if (!isEqual(withoutOrder(old), withoutOrder(value))) changes.set(recordKey, value);
    }
    if (key !== 'layout') deletions.push(...[...previous.keys()].filter((other) => !current.has(other)));
  }
  // A slug that leaves `pinned` has usually joined `unpinned`.
  for (const key of deletions) if (!changes.has(key)) changes.set(key, undefined);
  return { changes, damaged };
}

function convertItem(key: string, text: string | undefined, enabled?: string[]): Changes | undefined {
  const record = Object(tryParseJson(text ?? ''));
  if (record.v !== 1) return undefined;
  return tryOrUndefined(() => {
    if (key === 'layout')
      return new Map([...convertLayout(record, enabled)].map(([id, card]) => [`card/${id}`, card]));
    if (!('value' in record)) return undefined;
    const prefs = convertPref(key.slice('pref/'.length), record.value as Json);
    return new Map<string, unknown>(prefs.map(([name, value]) => [`pref/${name}`, value]));
  });
}

/** Returns the card with the fields that version 1 changed, or `undefined` if there is nothing to write. */
function mergeCard(
  id: string,
  old: CardRecord | undefined,
  current: CardRecord,
  cards: ReadonlyMap<string, CardRecord>,
): CardRecord | undefined {
  const existing = cards.get(id);
  if (!existing) {
    // Version 1 invents a first card for every enabled widget, also for one that has its card here.
    const isInvented =
      current.number === 1 &&
      [...cards.values()].some(({ widgetId, number }) => widgetId === current.widgetId && number === 1);
    return old || isInvented ? undefined : current;
  }
  if (!old) return existing.status === 'reserved' ? current : undefined;
  const fields = (['status', 'removedAt', 'paused', 'wide'] as const).filter(
    (field) => !isEqual(old[field], current[field]),
  );
  if (fields.length === 0) return undefined;
  return { ...existing, ...Object.fromEntries(fields.map((field) => [field, current[field]])) };
}

/** An item's index shifts when an earlier one is removed, which is no change to the item. */
function withoutOrder(value: unknown): unknown {
  return Object.hasOwn(Object(value), 'order') ? { ...Object(value), order: 0 } : value;
}

function isEqual(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
