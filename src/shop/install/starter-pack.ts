import type { Item } from '../../installer/catalogs/items.ts';
import { findInstallProblem } from '../../installer/catalogs/requirements.ts';
import { closeShop, runAction, type Shop } from '../shop.ts';
import { installOffers } from './offers.ts';

/** What is left to install of the first catalog's starter pack that has anything left. */
export function starterPackOf(shop: Shop): Item[] {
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

/** Installs the pack with one consent, adds its widgets, and applies its first wallpaper, icons and pointer. */
export function installStarterPack(shop: Shop): Promise<void> {
  return runAction(shop, 'The starter pack was not installed', async () => {
    const offers = starterPackOf(shop).flatMap(({ offer }) => offer ?? []);
    const manifests = (await installOffers(shop, offers, { alwaysAsk: true })).map(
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
