import { batch, computed } from '@preact/signals';
import { randomId } from '../common/random-id.ts';
import { isCardRecord } from '../protocol/layout-records.ts';
import { type CardRecord, findFreeNumber, toPublicId } from './card-record.ts';
import type { EnabledList } from './enabled-list.ts';
import { openPages, type StoredPages, sortByOrder } from './pages.ts';
import type { Records } from './records.ts';
import type { Card, CardChange, Layout, Page, Prefs } from './types.ts';
import { DAMAGED_NOTICES } from './versions.ts';

/** A removed card is not reused for this long, because any tab may still offer to undo the removal. */
const UNDO_WINDOW_MS = 3_600_000;

type StoredCard = [id: string, record: CardRecord];

export interface StoredLayout extends Layout {
  pages: StoredPages;
  /** Returns the records of one widget or of all, in order, including those that are not on the desktop. */
  read(widgetId?: string): StoredCard[];
  /** Deletes a widget's records, once its data is gone. */
  erase(widgetId: string): void;
  /**
   * Applies what scripts have done to ODD's list of enabled widgets, and brings that list up to date. A widget in
   * `explained` is not switched off for having left the list.
   */
  syncEnabledList(explained?: string[]): void;
}

interface LayoutOptions {
  records: Records;
  prefs: Prefs;
  enabledList: EnabledList;
  deviceId: string;
}

export function openLayout({ records, prefs, enabledList, deviceId }: LayoutOptions): StoredLayout {
  const { all, set } = records.open<CardRecord>('card', isCardRecord, DAMAGED_NOTICES.layout);
  const sorted = computed(() => sortByOrder(all.value));
  const read = (widgetId?: string): StoredCard[] =>
    sorted.value.filter(([, record]) => widgetId === undefined || record.widgetId === widgetId);
  const pages = openPages(records, prefs, (pageId) =>
    removeCards(cards.peek().flatMap((card) => (card.pageId === pageId ? card.id : []))),
  );
  const toCards = createCardLister();
  const cards = computed(() => toCards(sorted.value, pages.list.value));
  const enabled = computed(() => [...new Set(cards.value.map(({ widgetId }) => widgetId))]);

  function patch(id: string, change: Partial<CardRecord>): void {
    const record = all.peek().get(id);
    if (record) set(id, { ...record, ...change });
  }

  /** Wraps a change that may alter which widgets are enabled. */
  function edit<T>(change: () => T, explained: string[] = []): T {
    return batch(() => {
      records.catchUp();
      const [added, removed] = enabledList.readChanges();
      for (const widgetId of added) setEnabled(widgetId, true);
      for (const widgetId of removed) if (!explained.includes(widgetId)) setEnabled(widgetId, false);
      const result = change();
      enabledList.write(enabled.peek());
      return result;
    });
  }

  function setEnabled(widgetId: string, isEnabled: boolean): void {
    const [from, to] = isEnabled ? (['disabled', undefined] as const) : ([undefined, 'disabled'] as const);
    for (const [id, { status }] of read(widgetId)) if (status === from) patch(id, { status: to });
    if (isEnabled && !enabled.peek().includes(widgetId)) addCard(widgetId, {});
  }

  // It is made from this browser's random id, so that two tabs which add the card at once add the same one.
  const getFirstCardId = (widgetId: string): string =>
    read(widgetId).find(([, { number }]) => number === 1)?.[0] ?? `${deviceId}:${widgetId}`;

  /** A card's id names its data, so a removed card is reused: nothing that the user wrote becomes unreachable. */
  function chooseCard(widgetId: string): [id: string, number: number] {
    const stored = read(widgetId);
    if (!enabled.peek().includes(widgetId)) {
      const [last] = stored.toSorted(([, a], [, b]) => (b.removedAt ?? 0) - (a.removedAt ?? 0));
      return last ? [last[0], last[1].number] : [getFirstCardId(widgetId), 1];
    }
    const isReusable = ({ status, removedAt = 0 }: CardRecord): boolean =>
      (status === 'removed' || status === 'reserved') && Date.now() - removedAt >= UNDO_WINDOW_MS;
    const reused = stored.find(([, record]) => isReusable(record));
    if (reused) return [reused[0], reused[1].number];
    return [randomId(), findFreeNumber(stored.map(([, { number }]) => number))];
  }

  function createRecord(widgetId: string, number: number): CardRecord {
    const order = (sorted.peek().at(-1)?.[1].order ?? 0) + 1;
    return { widgetId, number, pageId: pages.currentId.peek(), order };
  }

  function addCard(widgetId: string, change: CardChange): string {
    const [id, number] = chooseCard(widgetId);
    set(id, createRecord(widgetId, number));
    patch(id, change);
    return id;
  }

  /** A disabled widget's cards come back where they were, and one of them is brought to the page in view. */
  function enableCards(widgetId: string, change: CardChange): string {
    setEnabled(widgetId, true);
    const pageId = change.pageId ?? pages.currentId.peek();
    const own = cards.peek().filter((card) => card.widgetId === widgetId);
    const card = own.find((other) => other.pageId === pageId) ?? (own[0] as Card);
    patch(card.id, {
      ...(card.pageId !== pageId && { pageId, wide: undefined, narrow: undefined }),
      ...change,
    });
    return card.id;
  }

  function removeCards(ids: string[]): () => void {
    const removed = edit(() => {
      const shown = read().filter(([id, { status }]) => !status && ids.includes(id));
      // Each time is later than the others, so that the last removed card can be told apart.
      const removedAt = Math.max(Date.now(), ...read().map(([, record]) => (record.removedAt ?? 0) + 1));
      for (const [id] of shown) patch(id, { status: 'removed', removedAt });
      return shown;
    });
    return () =>
      edit(() => {
        for (const [id, record] of removed) {
          // A card that was erased in the meantime has no data to come back to.
          if (!all.peek().has(id)) continue;
          set(id, record);
          setEnabled(record.widgetId, true);
        }
      });
  }

  return {
    cards,
    enabled,
    pages,
    read,
    getFirstCardId,
    wasRemoved: (widgetId) =>
      !enabled.value.includes(widgetId) && read(widgetId).some(([, { status }]) => status !== 'reserved'),
    getGuestId(cardId) {
      const record = all.peek().get(cardId);
      return record ? toPublicId(record.widgetId, record.number) : cardId;
    },
    reserveFirstCard(widgetId) {
      const id = getFirstCardId(widgetId);
      if (!all.peek().has(id)) set(id, { ...createRecord(widgetId, 1), status: 'reserved' });
      return id;
    },
    add: (widgetId, change = {}) =>
      edit(() => {
        const id = (enabled.peek().includes(widgetId) ? addCard : enableCards)(widgetId, change);
        return cards.peek().find((card) => card.id === id) as Card;
      }),
    remove: (cardId) => removeCards([cardId]),
    update(cardId, change) {
      const before = all.peek().get(cardId);
      patch(cardId, change);
      const fields = Object.keys(change) as (keyof CardChange)[];
      return () => patch(cardId, Object.fromEntries(fields.map((field) => [field, before?.[field]])));
    },
    setEnabled: (widgetId, isEnabled) => edit(() => setEnabled(widgetId, isEnabled)),
    erase: (widgetId) =>
      edit(() => {
        for (const [id] of read(widgetId)) set(id, undefined);
      }),
    syncEnabledList: (explained) => edit(() => {}, explained),
  };
}

/**
 * Returns a function that lists the cards on the desktop. An unchanged card keeps its object identity, so that it
 * is not rendered or mounted again.
 */
function createCardLister(): (stored: StoredCard[], pages: readonly Page[]) => Card[] {
  const cache = new WeakMap<CardRecord, Card>();
  return (stored, pages) => {
    const shown = stored.filter(([, { status }]) => !status);
    const publicIds = new Set<string>();
    const numbers = shown.map(([, { widgetId, number }]) => {
      const publicId = toPublicId(widgetId, number);
      return publicIds.has(publicId) ? undefined : publicIds.add(publicId) && number;
    });
    return shown.map(([id, record], index) => {
      const { widgetId, wide, narrow, paused } = record;
      // Cards that were made in different browsers may have the same number. The later one shows another.
      let number = numbers[index] ?? 1;
      if (!numbers[index]) while (publicIds.has(toPublicId(widgetId, number))) number++;
      const publicId = toPublicId(widgetId, number);
      publicIds.add(publicId);
      // A card whose page is gone is shown on the first page.
      const pageId = (pages.find((page) => page.id === record.pageId) ?? (pages[0] as Page)).id;
      const cached = cache.get(record);
      if (cached?.number === number && cached.pageId === pageId) return cached;
      const card = { id, publicId, number, widgetId, pageId, wide, narrow, paused };
      cache.set(record, card);
      return card;
    });
  };
}
