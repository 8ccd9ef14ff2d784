import { type ReadonlySignal, signal } from '@preact/signals';
import pLimit, { type LimitFunction } from 'p-limit';
import { asDeskshopError, type DeskshopError } from '../common/errors.ts';
import type { Database } from '../store/database.ts';
import { readCachedCatalogs, writeCachedCatalog } from './cache.ts';
import { type CachedCatalog, fetchCatalog } from './fetch-catalog.ts';
import { registryUrl } from './urls.ts';

export interface CatalogSource {
  url: string;
  publicKey?: string;
}

export interface CatalogState extends CatalogSource {
  /** False for one that the page itself names, which cannot be removed. */
  added: boolean;
  /** True if the page names its key, which the user then cannot change. */
  fixedKey: boolean;
  cached?: CachedCatalog;
  loading: boolean;
  /** Why the last refresh failed. `copy` is then the last good one. */
  error?: DeskshopError;
}

/** The catalogs that a desktop follows. */
export interface Catalogs {
  /** The page's own first. */
  list: ReadonlySignal<readonly CatalogState[]>;
  /** Shows the stored copies, then fetches these catalogs, or all. Failures land in `list`. */
  refresh(urls?: readonly string[]): Promise<void>;
  /** Follows a catalog, or pins a key to one that is followed. Rejects, changing nothing, if it is refused. */
  add(address: string, publicKey?: string): Promise<CatalogState>;
  /** Forgets a catalog's copy and pinned key, and stops following it if the user added it. */
  forget(url: string): Promise<void>;
}

export function createCatalogs(database: Database, own: CatalogSource[], abort?: AbortSignal): Catalogs {
  const list = signal<readonly CatalogState[]>(
    own.map(({ url, publicKey }) => ({ url, publicKey, added: false, fixedKey: !!publicKey, loading: true })),
  );
  const find = (url: string): CatalogState | undefined => list.peek().find((state) => state.url === url);
  const change = (url: string, fields: Partial<CatalogState>): void => {
    list.value = list.peek().map((state) => (state.url === url ? { ...state, ...fields } : state));
  };

  /** Each catalog's tasks run one at a time, so that a slow response cannot overwrite a later one. */
  const queues = new Map<string, LimitFunction>();
  function enqueue<T>(url: string, task: () => Promise<T>): Promise<T> {
    const queue = queues.get(url) ?? pLimit(1);
    queues.set(url, queue);
    return queue(task);
  }

  /** Takes in what is stored, which another tab may have changed. */
  async function recall(): Promise<void> {
    const before = list.peek();
    // Without storage, the catalogs can still be fetched.
    const kept = await readCachedCatalogs(database, (url) => find(url)?.cached).catch(() => undefined);
    if (!kept) return;
    // A catalog was fetched, added or removed meanwhile, so what was read may be out of date.
    if (list.peek() !== before) return recall();
    const added = [...kept]
      .filter(([url, record]) => record.added && !own.some((source) => source.url === url))
      .map(([url]) => find(url) ?? { url, added: true, fixedKey: false, loading: false });
    list.value = [...list.peek().filter((state) => !state.added), ...added].map((state) => {
      const record = kept.get(state.url);
      if (!record || (state.fixedKey && record.publicKey !== state.publicKey)) return state;
      return { ...state, publicKey: record.publicKey, cached: record.copy };
    });
  }

  async function fetchAgain(url: string): Promise<void> {
    const state = find(url);
    if (!state) return;
    change(url, { loading: true });
    try {
      const copy = await fetchCatalog(url, { publicKey: state.publicKey, last: state.cached, signal: abort });
      // On a full disk, the fresh copy still serves until the page closes.
      await writeCachedCatalog(database, url, copy, state.added).catch(() => {});
      change(url, { cached: copy, publicKey: copy.publicKey, loading: false, error: undefined });
    } catch (error) {
      change(url, { loading: false, error: asDeskshopError(error, 'catalog_unreachable') });
    }
  }

  return {
    list,
    async refresh(urls) {
      await recall();
      const wanted = list.peek().filter(({ url }) => !urls || urls.includes(url));
      await Promise.all(wanted.map(({ url }) => enqueue(url, () => fetchAgain(url))));
    },
    async add(address, publicKey) {
      const url = registryUrl(address);
      return enqueue(url, async () => {
        const old = find(url);
        const key = old?.fixedKey ? old.publicKey : publicKey?.trim() || old?.publicKey;
        const copy = await fetchCatalog(url, { publicKey: key, last: old?.cached, signal: abort });
        const { added = true, fixedKey = false } = old ?? {};
        const state = { url, added, fixedKey, cached: copy, publicKey: copy.publicKey, loading: false };
        await writeCachedCatalog(database, url, copy, added);
        if (find(url)) change(url, { ...state, error: undefined });
        else list.value = [...list.peek(), state];
        return state;
      });
    },
    forget(url) {
      return enqueue(url, async () => {
        await writeCachedCatalog(database, url);
        const state = find(url);
        if (state?.added) list.value = list.peek().filter((other) => other !== state);
        else change(url, { cached: undefined, publicKey: state?.fixedKey ? state.publicKey : undefined });
      });
    },
  };
}

/** What a catalog calls itself, or else a name that tells where it is from. */
export function catalogName({
  url,
  cached,
  added,
}: {
  url: string;
  cached?: CachedCatalog;
  added?: boolean;
}): string {
  if (cached?.catalog.name) return cached.catalog.name;
  const host = URL.canParse(url) ? new URL(url).host : url;
  return added === false && host === location.host ? 'Main catalog' : host;
}
