import { batch } from '@preact/signals';
import type * as z from 'zod/mini';
import type { Json } from '../../common/json.ts';
import type { ItemPrefix } from '../../store/pref-names.ts';
import type { Prefs } from '../../store/types.ts';

interface PrefList<Item> {
  /** Reactive. An invalid item is skipped, and the others are still returned. */
  read(): Item[];
  /** Stores only the items that changed. */
  write(items: Item[]): void;
}

/** A list with one preference for each item, so that changes to different items never conflict. */
export function createPrefList<Item extends { [field: string]: Json; id: number }>(
  prefs: Prefs,
  prefix: ItemPrefix,
  schema: z.ZodMiniType<Item>,
): PrefList<Item> {
  const readRows = (): { item: Item; order: number }[] =>
    prefs
      .list(prefix)
      .flatMap(([name, value]) => {
        const item = schema.safeParse(value).data;
        return item && name === prefix + item.id ? { item, order: Number(Object(value).order) || 0 } : [];
      })
      .sort((a, b) => a.order - b.order || a.item.id - b.item.id);
  return {
    read: () => readRows().map(({ item }) => item),
    write: (items) =>
      batch(() => {
        const ids = new Set(items.map(({ id }) => id));
        const rows = readRows();
        for (const { item } of rows) if (!ids.has(item.id)) prefs.set(`${prefix}${item.id}`, undefined);
        // The items take over the places that exist, so that removing one does not rewrite those after it.
        const places = rows.flatMap(({ item, order }) => (ids.has(item.id) ? order : []));
        let order = -1;
        items.forEach((item, index) => {
          order = Math.max(places[index] ?? 0, order + 1);
          prefs.set(`${prefix}${item.id}`, { ...item, order });
        });
      }),
  };
}

/** Returns a random positive integer. The APIs that expose these lists have numbers for ids. */
export function createItemId(): number {
  return 1 + Math.floor(Math.random() * 2 ** 48);
}
