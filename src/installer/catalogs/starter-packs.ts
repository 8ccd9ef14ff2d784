import type { CatalogClient, Installer } from '../types.ts';
import type { Item } from './items.ts';
import { findInstallProblem } from './requirements.ts';

/**
 * Returns the items that pass `isWanted`, from the first starter pack that has any. Items that are neither installed
 * nor installable are left out. Reactive.
 */
export function findStarterPack(
  { catalogs, items }: Pick<CatalogClient, 'catalogs' | 'items'>,
  installer: Installer,
  isWanted: (item: Item) => boolean = () => true,
): Item[] {
  for (const { url, cached } of catalogs.list.value) {
    const pack = [...new Set(Object.values(cached?.catalog.starter_pack ?? {}).flat())].flatMap((slug) => {
      const item = items.value.get(slug);
      if (!item) return [];
      const isAvailable =
        item.record || (item.offer?.catalog === url && !findInstallProblem(installer, item.offer));
      return isAvailable && isWanted(item) ? [item] : [];
    });
    if (pack.length > 0) return pack;
  }
  return [];
}
