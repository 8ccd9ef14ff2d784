import { formatCount } from '../../common/format-count.ts';
import type { Item, Offer } from '../../installer/catalogs/items.ts';
import type { InstallOptions } from '../../installer/types.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { reportProblem, revealInstalled, runAction, type Shop } from '../shop.ts';

/** Installs the offers with one consent, and shows a problem for each that fails. */
export function installAndReport(
  shop: Shop,
  offers: readonly Offer[],
  { alwaysAsk }: Pick<InstallOptions, 'alwaysAsk'> = {},
): Promise<InstalledRecord[]> {
  function onError({ row }: Offer, error: unknown): void {
    const verb = shop.items.peek().get(row.slug)?.update ? 'updated' : 'installed';
    reportProblem(shop, `${row.name} was not ${verb}`, error);
  }
  return shop.installOffers(offers, { alwaysAsk, onError });
}

/** Installs one offer and shows its tile, unless the user has navigated elsewhere in the meantime. */
export function installOffer(shop: Shop, offer: Offer): Promise<void> {
  const { slug, name, type } = offer.row;
  const startRoute = shop.route.peek();
  return runAction(shop, `${name} was not installed`, async () => {
    const records = await installAndReport(shop, [offer]);
    if (records.length === 0) return;
    const isTileVisible = !startRoute.slug && (startRoute.page === type || shop.query.peek() !== '');
    if (shop.route.peek() !== startRoute) shop.toasts.show(`${name} is installed.`);
    else if (isTileVisible) shop.highlighted.value = [slug];
    else revealInstalled(shop, records);
  });
}

export function updateItems(shop: Shop, items: readonly Item[]): Promise<void> {
  return runAction(shop, 'Nothing was updated', async () => {
    const [first, ...rest] = await installAndReport(
      shop,
      items.flatMap(({ offer }) => offer ?? []),
    );
    if (!first) return;
    const { name, version } = first.manifest;
    const what = rest.length > 0 ? formatCount(rest.length + 1, 'bundle') : `${name} to ${version}`;
    shop.toasts.show(`Updated ${what}.`);
  });
}
