import { DeskshopError } from '../common/errors.ts';
import type { Catalog } from './format.ts';

/**
 * This many rows are enough to detect where a catalog was built for, without parsing every URL of a big one.
 */
const MAX_SAMPLED_ROWS = 200;

/**
 * Returns the URL of a catalog's `registry.json`: the input itself if it names a JSON file, else the one in
 * that folder.
 */
export function toIndexUrl(input: string, base?: string): string {
  const url = tryParseUrl(input.trim(), base);
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:') {
    throw new DeskshopError(
      'invalid_catalog',
      `"${input}" is not a web URL. Use one such as https://example.com/catalog/v1/registry.json.`,
    );
  }
  if (!url.pathname.endsWith('.json'))
    url.pathname = url.pathname.replace(/(\/(index\.html)?)?$/, '/registry.json');
  url.hash = '';
  return url.href;
}

export function getSignatureUrl(indexUrl: string): string {
  const url = new URL(indexUrl);
  url.pathname += '.sig';
  return url.href;
}

/**
 * Returns the function that turns a URL in a catalog into the one to fetch, given where its registry was
 * really read from. Files under the catalog's original base URL are read from the mirror. The result is
 * always under the registry's folder: any other URL returns `undefined`.
 */
export function createUrlResolver(
  catalog: Pick<Catalog, 'base_url' | 'bundles'>,
  readFrom: string,
): (url: string) => string | undefined {
  const folder = new URL('.', readFrom).href;
  const originalBase = findOriginalBase(catalog, folder);
  return (text) => {
    const url = text ? tryParseUrl(text, folder) : undefined;
    // Some servers decode an escaped slash before they resolve "..".
    if (!url || /%2f|%5c/i.test(url.pathname)) return undefined;
    if (originalBase && url.href.startsWith(originalBase))
      return folder + url.href.slice(originalBase.length);
    return url.href.startsWith(folder) ? url.href : undefined;
  };
}

/**
 * Returns the folder that the catalog was built for: the one that it states, or else the one that holds most
 * of its downloads.
 */
function findOriginalBase(
  catalog: Pick<Catalog, 'base_url' | 'bundles'>,
  folder: string,
): string | undefined {
  if (catalog.base_url) return tryParseUrl(catalog.base_url.replace(/\/?$/, '/'))?.href;
  const counts = new Map<string, number>();
  for (const row of catalog.bundles.slice(0, MAX_SAMPLED_ROWS)) {
    const href = tryParseUrl(row.download_url, folder)?.href ?? '';
    const originalBase = href.match(/^(https?:\/\/.+\/)bundles\/[^/]+$/)?.[1] ?? folder;
    counts.set(originalBase, (counts.get(originalBase) ?? 0) + 1);
  }
  const maxCount = Math.max(...counts.values());
  // A tie goes to the folder itself, so that one stray row cannot move the others.
  return counts.get(folder) === maxCount ? folder : [...counts].find(([, count]) => count === maxCount)?.[0];
}

function tryParseUrl(url: string, base?: string): URL | undefined {
  return URL.canParse(url, base) ? new URL(url, base) : undefined;
}
