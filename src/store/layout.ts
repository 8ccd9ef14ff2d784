import { batch, computed } from '@preact/signals';
import type { OpenCell } from './cells.ts';
import type { Card, Layout } from './types.ts';
import { isValidRecord, VERSION } from './versions.ts';

/** ODD's key: a plain array of ids, which scripts of the page may read and write. */
const ENABLED_KEY = 'desktop-mode-widgets';

/** How long the id of a removed copy is held for its Undo, which may be waiting in any tab. */
const HELD_FOR = 3_600_000;

interface LayoutRecord {
  v: number;
  /** Those of disabled widgets too. */
  cards: Card[];
  /** Oldest first. */
  removed: { id: string; widgetId: string; at: number }[];
}

interface Arrangement extends Omit<LayoutRecord, 'v'> {
  enabled: string[];
}

export interface StoredLayout extends Layout {
  read(): Arrangement;
  /** Stores whatever `change` makes of the latest arrangement. */
  edit<T>(change: (arrangement: Arrangement) => T): T;
}

export function openLayout(name: string, namespaced: boolean, openCell: OpenCell): StoredLayout {
  const ids = openCell<unknown[]>(namespaced ? `${name}/enabled` : ENABLED_KEY, Array.isArray);
  const places = openCell<LayoutRecord>(`${name}/layout`, (record) =>
    isValidRecord<LayoutRecord>(record, ({ cards, removed }) => cards.every(isCard) && removed.every(isCard)),
  );
  const shown = computed(() => arrange(ids.current.value, places.current.value));
  const read = (): Arrangement => arrange(ids.fresh(), places.fresh());

  function edit<T>(change: (arrangement: Arrangement) => T): T {
    return batch(() => {
      const arrangement = read();
      const result = change(arrangement);
      const { cards, removed, enabled } = arrangement;
      const placed = new Set(cards.map(({ id }) => id));
      places.set({ v: VERSION, cards, removed: removed.filter(({ id }) => !placed.has(id)) });
      ids.set([...new Set(cards.map(({ widgetId }) => widgetId))].filter((id) => enabled.includes(id)));
      return result;
    });
  }

  // A card that did not change stays the same object, so that nothing draws or mounts it again.
  let known = new Map<string, Card>();
  return {
    cards: computed(() => {
      const { cards, enabled } = shown.value;
      const before = known;
      known = new Map();
      for (const card of cards.filter(({ widgetId }) => enabled.includes(widgetId))) {
        const text = JSON.stringify(card);
        known.set(text, before.get(text) ?? card);
      }
      return [...known.values()];
    }),
    enabled: computed(() => shown.value.enabled),
    read,
    edit,
    add: (widgetId) =>
      edit((arrangement) => {
        const parked = !arrangement.enabled.includes(widgetId) && firstCard(arrangement, widgetId);
        arrangement.enabled.push(widgetId);
        return parked || addCopy(arrangement, widgetId);
      }),
    remove: (cardId) =>
      edit(({ cards, removed }) => {
        const index = cards.findIndex(({ id }) => id === cardId);
        const card = cards[index];
        if (!card) return () => {};
        cards.splice(index, 1);
        removed.push({ id: cardId, widgetId: card.widgetId, at: Date.now() });
        return () =>
          edit((later) => {
            later.cards = later.cards.filter(({ id }) => id !== cardId).toSpliced(index, 0, card);
            later.enabled.push(card.widgetId);
          });
      }),
    update: (cardId, change) =>
      edit((arrangement) => {
        arrangement.cards = arrangement.cards.map((card) => {
          const changed = card.id === cardId && { ...card, ...change };
          return changed && isCard(changed) ? changed : card;
        });
      }),
    reorder: (cardId, beforeId) =>
      edit(({ cards }) => {
        const from = cards.findIndex(({ id }) => id === cardId);
        if (from < 0 || cardId === beforeId) return;
        const moved = cards.splice(from, 1);
        const to = cards.findIndex(({ id }) => id === beforeId);
        cards.splice(to < 0 ? cards.length : to, 0, ...moved);
      }),
    setEnabled: (widgetId, enabled) =>
      edit((arrangement) => {
        arrangement.enabled = arrangement.enabled.filter((id) => id !== widgetId);
        if (!enabled) return;
        arrangement.enabled.push(widgetId);
        if (!firstCard(arrangement, widgetId)) addCopy(arrangement, widgetId);
      }),
  };
}

function isCard({ id, widgetId, position, size }: Card): boolean {
  const numbers = [...(position ? [position.x, position.y] : []), ...(size ? [size.width, size.height] : [])];
  return typeof id === 'string' && typeof widgetId === 'string' && numbers.every(Number.isFinite);
}

/** An id that a script enabled has no card yet, and gets one. */
function arrange(ids: unknown[] = [], record?: LayoutRecord): Arrangement {
  const arrangement = {
    enabled: [...new Set(ids.filter((id) => typeof id === 'string'))],
    cards: [...(record?.cards ?? [])],
    removed: [...(record?.removed ?? [])],
  };
  for (const id of arrangement.enabled) if (!firstCard(arrangement, id)) addCopy(arrangement, id);
  return arrangement;
}

function firstCard({ cards }: Arrangement, widgetId: string): Card | undefined {
  return cards.find((card) => card.widgetId === widgetId);
}

/** A card's id names its data. A widget's only card gets the data of the last one removed. */
function addCopy(arrangement: Arrangement, widgetId: string): Card {
  const { cards, removed } = arrangement;
  let id = removed.findLast((card) => card.widgetId === widgetId)?.id ?? widgetId;
  if (firstCard(arrangement, widgetId)) {
    const held = removed.filter(({ at }) => Date.now() - at < HELD_FOR);
    const taken = new Set([...cards, ...held].map((card) => card.id));
    id = widgetId;
    for (let copy = 2; taken.has(id); copy++) id = `${widgetId}#${copy}`;
  }
  const card = { id, widgetId };
  cards.push(card);
  return card;
}
