import { effect } from '@preact/signals';
import { openPacked } from '../bundle/packed-files.ts';
import { toInertSvg, toSvgDataUrl } from '../common/inert-svg.ts';
import type { Store } from '../store/store.ts';
import type { InstalledRecord } from '../store/types.ts';

/** URLs by revision, then by path. */
type UrlCache = Map<string, Map<string, Promise<string | undefined>>>;

const caches = new WeakMap<Store, UrlCache>();

export async function getImageUrl(store: Store, slug: string, path: string): Promise<string | undefined> {
  const record = store.find(slug);
  if (!record) return undefined;
  const cache = caches.get(store) ?? createUrlCache(store);
  const urls = cache.get(record.revision) ?? new Map();
  cache.set(record.revision, urls);
  // An unreadable image is not reported: the UI shows a glyph instead, and running the bundle reports the
  // error.
  const url =
    urls.get(path) ??
    createImageUrl(store, record, path).catch(() => {
      urls.delete(path);
      return undefined;
    });
  urls.set(path, url);
  return url;
}

/** Creates a store's cache, which releases a revision's URLs once that revision is no longer installed. */
function createUrlCache(store: Store): UrlCache {
  const cache: UrlCache = new Map();
  function keepOnly(records: readonly InstalledRecord[]): void {
    const revisions = new Set(records.map(({ revision }) => revision));
    for (const [revision, urls] of cache) {
      if (revisions.has(revision)) continue;
      cache.delete(revision);
      for (const pending of urls.values()) {
        void pending.then((url) => {
          if (url) URL.revokeObjectURL(url);
        });
      }
    }
  }
  const stop = effect(() => keepOnly(store.installed.value));
  store.signal.addEventListener('abort', () => {
    stop();
    keepOnly([]);
  });
  caches.set(store, cache);
  return cache;
}

async function createImageUrl(
  store: Store,
  record: InstalledRecord,
  path: string,
): Promise<string | undefined> {
  const file = openPacked(await store.bundleStore.readFiles(record))
    .get(path)
    ?.blob();
  if (file?.type.startsWith('image/svg')) return toSvgDataUrl(toInertSvg(await file.text()));
  return file && /^image\/[\w.-]+$/.test(file.type) ? URL.createObjectURL(file) : undefined;
}
