import type { Offer } from '../../../installer/catalogs/items.ts';
import type { CatalogClient, Installer } from '../../../installer/types.ts';
import type { StartingBundle } from '../../../protocol/offers.ts';
import type { InstalledRecord } from '../../../store/types.ts';

export async function fetchCatalogs(installer: Installer): Promise<CatalogClient> {
  const client = await installer.loadCatalogs();
  await client.refresh();
  return client;
}

/** Returns a bundle's row in one of the server's two catalogs, and never that of a catalog that the user added. */
export function findOffer(
  { catalogs, items }: CatalogClient,
  { offersUrl }: Installer,
  { slug, source }: Pick<StartingBundle, 'slug' | 'source'>,
): Offer | undefined {
  const shop = catalogs.list.value.find(({ url, added }) => !added && url !== offersUrl.value);
  const wanted = source === 'offers' ? offersUrl.value : shop?.url;
  const item = items.value.get(slug);
  return [item?.offer, ...(item?.others ?? [])].find((offer) => offer && offer.catalog === wanted);
}

/** Returns whether everyone can already get this bundle from the catalog that comes with Deskshop. */
export function isFromShop(client: CatalogClient, installer: Installer, record: InstalledRecord): boolean {
  const offer = findOffer(client, installer, { slug: record.manifest.slug, source: 'shop' });
  return !!offer && offer.catalog === record.catalog;
}
