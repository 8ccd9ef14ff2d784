import type { Item } from '../../installer/catalogs/items.ts';
import { findStarterPack } from '../../installer/catalogs/starter-packs.ts';
import { closeShop, runAction, type Shop } from '../shop.ts';
import { installAndReport } from './offers.ts';

/** Returns the items that are not installed yet, from the first starter pack that has any. */
export function getStarterPack(shop: Shop): Item[] {
  return findStarterPack(shop, shop.installer, ({ record }) => !record);
}

/** Installs the pack with one consent, and puts it to use. */
export function installStarterPack(shop: Shop): Promise<void> {
  return runAction(shop, 'The starter pack was not installed', async () => {
    const offers = getStarterPack(shop).flatMap(({ offer }) => offer ?? []);
    const records = await installAndReport(shop, offers, { alwaysAsk: true });
    await shop.applyStarterPack(records.map(({ manifest }) => manifest.slug));
    if (records.length === offers.length) closeShop(shop);
  });
}
