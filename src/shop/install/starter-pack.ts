import type { Item } from '../../installer/catalogs/items.ts';
import { findInstallProblem } from '../../installer/catalogs/requirements.ts';
import { closeShop, runAction, type Shop } from '../shop.ts';
import { installAndReport } from './offers.ts';

/** Returns the items that are not installed yet, from the first starter pack that has any. */
export function getStarterPack(shop: Shop): Item[] {
  for (const { url, cached } of shop.catalogs.list.value) {
    const pack = [...new Set(Object.values(cached?.catalog.starter_pack ?? {}).flat())].flatMap((slug) => {
      const item = shop.items.value.get(slug);
      return item?.offer?.catalog === url && !item.record && !findInstallProblem(shop.installer, item.offer)
        ? [item]
        : [];
    });
    if (pack.length > 0) return pack;
  }
  return [];
}

/**
 * Installs the pack with one consent, adds its widgets, and applies its first scene, icon set and cursor set.
 */
export function installStarterPack(shop: Shop): Promise<void> {
  return runAction(shop, 'The starter pack was not installed', async () => {
    const offers = getStarterPack(shop).flatMap(({ offer }) => offer ?? []);
    const manifests = (await installAndReport(shop, offers, { alwaysAsk: true })).map(
      ({ manifest }) => manifest,
    );
    for (const manifest of manifests) {
      const isFirst = manifests.find(({ type }) => type === manifest.type) === manifest;
      if (manifest.type === 'widget' || (isFirst && manifest.type !== 'app'))
        shop.registry.use(manifest.slug);
    }
    if (manifests.length === offers.length) closeShop(shop);
  });
}
