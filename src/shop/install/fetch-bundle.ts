import type { Bundle } from '../../bundle/bundle.ts';
import { assertMatchesRow, download } from '../../catalog/download.ts';
import type { FetchOptions } from '../../catalog/fetch-bytes.ts';
import { refuseClashes } from '../../registry/library/new-entries.ts';
import type { InstallOptions } from '../../registry/library.ts';
import type { Registry } from '../../registry/types.ts';
import type { Offer } from '../items.ts';

/** An offer's bundle, checked against its row and ready to install. */
export async function fetchBundle(
  registry: Registry,
  { row, catalog, resolve }: Offer,
  options: FetchOptions,
): Promise<Bundle & InstallOptions> {
  const bundle = await registry.read(await download(row, resolve, options));
  assertMatchesRow(bundle.manifest, row);
  refuseClashes([bundle.manifest], registry.entries.peek());
  return { ...bundle, catalog };
}
