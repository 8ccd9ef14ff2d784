import type { Item } from '../../installer/catalogs/items.ts';
import { findInstallProblem } from '../../installer/catalogs/requirements.ts';
import { isUsable } from '../browse/actions.tsx';
import { closeShop, runAction, type Shop } from '../shop.ts';
import { installAndReport } from './offers.ts';

/** Returns the members of a set that are not on the desktop and can be put there. Reactive. */
export function listAddable(shop: Shop, items: readonly Item[]): Item[] {
  return items.filter((item) =>
    item.record
      ? isUsable(shop, item) && !shop.registry.inUse(item.record.manifest)
      : item.offer && !findInstallProblem(shop.installer, item.offer),
  );
}

/** Installs what is missing with one consent, and lays out what is not on the desktop on the page called `name`. */
export function installSet(shop: Shop, name: string, items: readonly Item[]): Promise<void> {
  return runAction(shop, `${name} was not installed`, async () => {
    const addable = listAddable(shop, items);
    const offers = addable.flatMap(({ record, offer }) => (!record && offer ? offer : []));
    const records = offers.length > 0 ? await installAndReport(shop, offers, { alwaysAsk: true }) : [];
    if (offers.length > 0 && records.length === 0) return;

    const { pages } = shop.registry.layout;
    pages.show((pages.list.peek().find((page) => page.name === name) ?? pages.add(name)).id);
    await shop.applyStarterPack(addable.map(({ about }) => about.slug));
    if (records.length === offers.length) closeShop(shop);
  });
}
