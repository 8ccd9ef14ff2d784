import { batch, computed, signal } from '@preact/signals';
import { randomId } from '../common/random-id.ts';
import { isPageRecord } from '../protocol/layout-records.ts';
import { HOME_PAGE_ID } from './record-types.ts';
import type { Records } from './records.ts';
import type { Page, Pages, Prefs } from './types.ts';
import { DAMAGED_NOTICES } from './versions.ts';

export interface PageRecord {
  name: string;
  /** Pages are listed in this order, lowest first. */
  order: number;
}

/** It is stored only once the user changes the pages, so that a new browser has nothing to contradict another. */
const HOME_PAGE: [string, PageRecord] = [HOME_PAGE_ID, { name: 'Home', order: 0 }];

export interface StoredPages extends Pages {
  /** Reactive. */
  read(): [id: string, record: PageRecord][];
}

/** `removeCards` takes a page's cards off the desktop, and returns a function that puts them back. */
export function openPages(
  records: Records,
  prefs: Prefs,
  removeCards: (pageId: string) => () => void,
): StoredPages {
  const { all, set } = records.open('page', isPageRecord, DAMAGED_NOTICES.layout);
  const sorted = computed(() => (all.value.size > 0 ? sortByOrder(all.value) : [HOME_PAGE]));
  const list = computed(() => sorted.value.map(([id, { name }]): Page => ({ id, name })));
  const shownId = signal<string>();
  // The preference is read only once, so that another tab cannot switch this one's page.
  let initialId: string | undefined;
  const currentId = computed(() => {
    const wanted = shownId.value ?? initialId ?? prefs.get('page');
    const { id } = list.value.find((page) => page.id === wanted) ?? (list.value[0] as Page);
    initialId ??= id;
    return id;
  });

  /** Lets `change` modify the list of pages in place, and stores them in the new order. */
  function edit(change: (pages: Page[]) => void): void {
    records.catchUp();
    const before = list.peek();
    const pages = [...before];
    change(pages);
    batch(() => {
      // The page in view stays in view, even if it was shown only because it was the first.
      show(currentId.peek());
      pages.forEach(({ id, name }, order) => void set(id, { name, order }));
      for (const { id } of before) if (!pages.some((page) => page.id === id)) set(id, undefined);
    });
  }

  function show(pageId: string): void {
    shownId.value = pageId;
    prefs.set('page', pageId);
  }

  const indexOf = (pages: readonly Page[], pageId?: string): number =>
    pages.findIndex(({ id }) => id === pageId);

  return {
    list,
    currentId,
    show,
    read: () => sorted.value,
    add(name) {
      const page = { id: randomId(), name };
      edit((pages) => pages.push(page));
      return page;
    },
    rename: (pageId, name) =>
      edit((pages) => {
        const index = indexOf(pages, pageId);
        if (index >= 0) pages[index] = { id: pageId, name };
      }),
    move: (pageId, beforeId) =>
      edit((pages) => {
        const from = indexOf(pages, pageId);
        if (from < 0 || pageId === beforeId) return;
        const moved = pages.splice(from, 1);
        const to = indexOf(pages, beforeId);
        pages.splice(to < 0 ? pages.length : to, 0, ...moved);
      }),
    remove(pageId) {
      records.catchUp();
      const index = indexOf(list.peek(), pageId);
      const page = list.peek()[index];
      if (!page || list.peek().length === 1) return () => {};
      const restoreCards = batch(() => {
        const restore = removeCards(pageId);
        edit((pages) => pages.splice(index, 1));
        return restore;
      });
      return () =>
        batch(() => {
          edit((pages) => indexOf(pages, pageId) < 0 && pages.splice(index, 0, page));
          restoreCards();
        });
    },
  };
}

/** Ties are broken by id, so that every tab has the same order. */
export function sortByOrder<T extends { order: number }>(records: ReadonlyMap<string, T>): [string, T][] {
  return [...records].sort(([a, first], [b, second]) => first.order - second.order || (a < b ? -1 : 1));
}
