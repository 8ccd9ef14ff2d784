/** Keeps each feed's last items, for the next start, for other devices and for when there is no network. */
import type { Item } from './items.ts';
import type { Store } from './storage.ts';

export interface CachedFeed {
  /** Where the feed was found. It differs from the subscription's address if that is a site's. */
  url: string;
  title: string;
  siteUrl?: string;
  items: Item[];
}

/** When each feed was last fetched. Sync settles two changes to a field named `updatedAt` by taking the later. */
type Checks = { feeds: Record<string, { updatedAt: number }> };

/** All of the widget's cards share 10 MiB, and read marks need room too. */
const MAX_CARD_BYTES = 2.5 * 2 ** 20;
/** The count of feeds is rounded up to this, so that adding one feed does not rewrite all the others. */
const FEED_COUNT_STEP = 50;
/** Summaries give way to this many items. */
const MIN_ITEMS = 20;

function takeWithin(items: Item[], maxBytes: number): Item[] {
  let bytes = 0;
  return items.filter((item) => {
    bytes += new TextEncoder().encode(JSON.stringify(item)).length;
    return bytes <= maxBytes;
  });
}

/** Returns the first items that fit one feed's share of the storage. */
export function fitItems(items: Item[], feedCount: number): Item[] {
  const maxBytes = MAX_CARD_BYTES / (Math.ceil(feedCount / FEED_COUNT_STEP) * FEED_COUNT_STEP);
  const wanted = Math.min(items.length, MIN_ITEMS);
  let fitted = takeWithin(items, maxBytes);
  for (let summaries = fitted.length - 1; fitted.length < wanted && summaries >= 0; summaries--) {
    const shorter = items.map((item, index) =>
      index < summaries || !item.title ? item : { ...item, summary: '' },
    );
    fitted = takeWithin(shorter, maxBytes);
  }
  return fitted;
}

export class FeedCache {
  /** Saves parsing every feed at each redraw, and holds the feeds that a full storage refused. */
  private readonly feeds = new Map<string, CachedFeed | undefined>();
  private readonly fetchTimes = new Map<string, number>();

  constructor(private readonly store: Store) {
    this.readFetchTimes();
  }

  get(id: string): CachedFeed | undefined {
    if (!this.feeds.has(id)) this.feeds.set(id, this.store.get<CachedFeed>(`feed:${id}`));
    return this.feeds.get(id);
  }

  getFetchedAt(id: string): number {
    return this.fetchTimes.get(id) ?? 0;
  }

  /** Returns `false` if the feed could only be kept in memory. */
  set(id: string, feed: CachedFeed, fetchedAt: number): boolean {
    const serialize = (value?: CachedFeed) => JSON.stringify({ ...value, version: undefined });
    const isUnchanged = serialize(this.store.get(`feed:${id}`)) === serialize(feed);
    this.feeds.set(id, feed);
    this.fetchTimes.set(id, fetchedAt);
    return isUnchanged || this.store.set(`feed:${id}`, feed);
  }

  /** Takes in a key that another view or device has changed. */
  reload(key: string): void {
    if (key === 'checks') this.readFetchTimes();
    else if (key.startsWith('feed:')) this.feeds.delete(key.slice('feed:'.length));
  }

  /** Saves the fetch times of these feeds in one write, and removes every other feed. */
  keepOnly(ids: string[], storedKeys: string[]): void {
    const keys = new Set(ids.map((id) => `feed:${id}`));
    for (const key of storedKeys.filter((key) => key.startsWith('feed:') && !keys.has(key))) {
      this.store.remove(key);
      this.reload(key);
    }
    const stored = this.store.get<Checks>('checks')?.feeds ?? {};
    const fetched = ids.filter((id) => this.getFetchedAt(id));
    const isUnchanged =
      fetched.length === Object.keys(stored).length &&
      fetched.every((id) => stored[id]?.updatedAt === this.getFetchedAt(id));
    const feeds = Object.fromEntries(fetched.map((id) => [id, { updatedAt: this.getFetchedAt(id) }]));
    if (!isUnchanged) this.store.set('checks', { feeds });
  }

  private readFetchTimes(): void {
    for (const [id, { updatedAt }] of Object.entries(this.store.get<Checks>('checks')?.feeds ?? {}))
      this.fetchTimes.set(id, Math.max(updatedAt, this.getFetchedAt(id)));
  }
}
