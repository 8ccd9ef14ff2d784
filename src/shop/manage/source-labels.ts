import { getCatalogName } from '../../catalog/catalogs.ts';
import { FORMATS } from '../../formats/list.ts';
import { findExtensionId } from '../../protocol/extension-bundle.ts';
import type { InstalledRecord } from '../../store/types.ts';
import type { Shop } from '../shop.ts';

export function getFormatTitle(format: string): string {
  return FORMATS[format]?.title ?? format;
}

/** Returns where an installed bundle's code came from. */
export function describeOrigin(shop: Shop, { publisher, catalog }: InstalledRecord): string {
  return publisher === 'backup' ? 'Restored from a backup' : describeSource(shop, catalog);
}

/** Returns the name of the catalog at `url`. A bundle with no catalog was uploaded. */
export function describeSource(shop: Shop, url: string | undefined): string {
  if (url === undefined) return 'Uploaded file';
  if (findExtensionId(url)) return 'Your extensions';
  return getCatalogName(shop.catalogs.list.value.find((state) => state.url === url) ?? { url });
}
