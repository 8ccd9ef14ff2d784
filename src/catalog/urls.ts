import { DeskshopError } from '../common/errors.ts';
import type { Catalog } from './format.ts';

/** Enough rows to tell where a catalog was built for, without parsing every URL of a big one. */
const MOST_VOTES = 200;

/** The `registry.json` that an address means: itself if it names a JSON file, else the one in that folder. */
export function registryUrl(address: string, base?: string): string {
  const url = parse(address.trim(), base);
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:') {
    throw new DeskshopError(
      'invalid_catalog',
      `"${address}" is not a web address. Give one such as https://example.com/catalog/v1/registry.json.`,
    );
  }
  if (!url.pathname.endsWith('.json')) url.pathname = url.pathname.replace(/\/?$/, '/registry.json');
  url.hash = '';
  return url.href;
}

export function signatureUrl(registry: string): string {
  const url = new URL(registry);
  url.pathname += '.sig';
  return url.href;
}

/**
 * Gives the function that turns a URL in a catalog into the one to fetch, given where its registry was really
 * read from. Files under the catalog's original home are read from the copy. The result always lies under the
 * registry's folder: any other URL gives `undefined`.
 */
export function urlResolver(
  catalog: Pick<Catalog, 'base_url' | 'bundles'>,
  readFrom: string,
): (url: string) => string | undefined {
  const folder = new URL('.', readFrom).href;
  const home = homeOf(catalog, folder);
  return (text) => {
    const url = text ? parse(text, folder) : undefined;
    // Some servers decode an escaped slash before they resolve "..".
    if (!url || /%2f|%5c/i.test(url.pathname)) return undefined;
    if (home && url.href.startsWith(home)) return folder + url.href.slice(home.length);
    return url.href.startsWith(folder) ? url.href : undefined;
  };
}

/** The folder that the catalog was built for: as it states, or else the one that holds most of its downloads. */
function homeOf(catalog: Pick<Catalog, 'base_url' | 'bundles'>, folder: string): string | undefined {
  if (catalog.base_url) return parse(catalog.base_url.replace(/\/?$/, '/'))?.href;
  const votes = new Map<string, number>();
  for (const row of catalog.bundles.slice(0, MOST_VOTES)) {
    const href = parse(row.download_url, folder)?.href ?? '';
    const home = href.match(/^(https?:\/\/.+\/)bundles\/[^/]+$/)?.[1] ?? folder;
    votes.set(home, (votes.get(home) ?? 0) + 1);
  }
  const most = Math.max(...votes.values());
  // A tie goes to the folder itself, so that one stray row cannot move the others.
  return votes.get(folder) === most ? folder : [...votes].find(([, count]) => count === most)?.[0];
}

function parse(url: string, base?: string): URL | undefined {
  return URL.canParse(url, base) ? new URL(url, base) : undefined;
}
