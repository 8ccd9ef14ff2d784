import type { Manifest } from '../bundle/bundle.ts';
import { LIMITS, MIB } from '../bundle/limits.ts';
import { DeskshopError } from '../common/errors.ts';
import { sha256Hex } from './digest.ts';
import { type FetchOptions, fetchBytes, fetchError } from './fetch-bytes.ts';
import type { CatalogRow } from './format.ts';

const FIX = "Refresh and try again; if that does not help, contact the catalog's maintainer.";

/** Fetches a row's bundle, and rejects it unless its size and checksum match the row. */
export async function downloadBundle(
  row: CatalogRow,
  resolve: (url: string) => string | undefined,
  options?: FetchOptions,
): Promise<File> {
  const url = resolve(row.download_url);
  if (!url) {
    throw new DeskshopError('download_failed', `Its download is outside the catalog's folder. ${FIX}`);
  }
  if (row.size > LIMITS.archiveBytes) {
    throw new DeskshopError('too_large', `Its download is over ${LIMITS.archiveBytes / MIB} MiB.`);
  }
  const bytes = await fetchBytes(url, row.size, options);
  if ('reason' in bytes) throw fetchError('download_failed', 'The download', bytes);
  if (bytes.length !== row.size) {
    const actual = bytes.length > row.size ? 'is bigger' : `has ${bytes.length}`;
    throw new DeskshopError(
      'size_mismatch',
      `The catalog gives its size as ${row.size} bytes, and the download ${actual}. ${FIX}`,
    );
  }
  if ((await sha256Hex(bytes)) !== row.sha256) {
    throw new DeskshopError(
      'sha256_mismatch',
      `The download does not match the catalog's sha256 checksum. ${FIX}`,
    );
  }
  return new File([bytes], `${row.slug}.wp`);
}

/** Throws unless a downloaded bundle is the one that its row describes. */
export function assertMatchesRow(manifest: Manifest, row: CatalogRow): void {
  for (const field of ['slug', 'type', 'version'] as const) {
    if (manifest[field] === row[field]) continue;
    throw new DeskshopError(
      `catalog_${field}_mismatch`,
      `The catalog gives its ${field} as "${row[field]}", and the download has "${manifest[field]}". ${FIX}`,
    );
  }
}
