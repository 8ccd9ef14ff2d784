import type { Bundle } from '../../bundle/bundle.ts';
import { assertMatchesRow, download } from '../../catalog/download.ts';
import type { FetchOptions } from '../../catalog/fetch-bytes.ts';
import type { Registry } from '../../registry/types.ts';
import type { Offer } from '../../shop/items.ts';
import { assertNoConflicts } from '../new-record.ts';
import type { InstallOptions } from '../types.ts';

/** An offer's bundle, checked against its row and ready to install. */
export async function fetchBundle(
  registry: Registry,
  { row, catalog, resolve }: Offer,
  options: FetchOptions,
): Promise<Bundle & InstallOptions> {
  const bundle = await registry.readBundle(await download(row, resolve, options));
  assertMatchesRow(bundle.manifest, row);
  assertNoConflicts([bundle.manifest], registry.installed.peek());
  return { ...bundle, catalog };
}
