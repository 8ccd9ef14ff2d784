/** Joins the subscriptions, their cached items and the read marks, and keeps them up to date. */
import { type CachedFeed, FeedCache, fitItems } from './cache.ts';
import { type Item, toItems } from './items.ts';
import { type Context, loadFeed } from './load.ts';
import { ReadMarks } from './read-marks.ts';
import type { Store } from './storage.ts';
import { MAX_FEEDS, readSubscriptions, type Subscription } from './subscriptions.ts';

export interface FeedState {
  id: string;
  name: string;
  address: string;
  /** Missing until the feed has been read once. */
  cached?: CachedFeed;
  fetchedAt: number;
  /** Why the last attempt failed. */
  problem?: string;
  articles: Article[];
}

export interface Article {
  key: string;
  feedId: string;
  feedName: string;
  item: Item;
  isRead: boolean;
}

/** This is the manifest's `refreshInterval`. */
const MAX_AGE_MS = 15 * 60_000;
/** Scrolling the card in and out of view must not ask a failing site again each time. */
const RETRY_DELAY_MS = 60_000;
const STORAGE_FULL = 'Storage is full, so these items will not be there offline. Remove some feeds.';
const OVER_LIMIT = `A card reads only its first ${MAX_FEEDS} feeds.`;

export class Reader {
  private subscriptions = new Map<string, Subscription>();
  private readonly cache: FeedCache;
  private readonly marks: ReadMarks;
  private readonly problems = new Map<string, { message: string; failedAt: number }>();
  private readonly loading = new Set<string>();
  private readonly controller = new AbortController();

  constructor(
    private readonly ctx: Context,
    store: Store,
    private readonly onChange: () => void,
  ) {
    this.cache = new FeedCache(store);
    this.marks = new ReadMarks(store);
    this.readSettings();
  }

  get isLoading(): boolean {
    return this.loading.size > 0;
  }

  readSettings(): void {
    this.subscriptions = readSubscriptions(this.ctx.settings?.get().feeds);
  }

  /** Takes in a key that another view or device has changed. */
  reload(key: string): void {
    const failed = [...this.problems.keys()].map((id) => ({ id, fetchedAt: this.cache.getFetchedAt(id) }));
    this.cache.reload(key);
    this.marks.reload(key);
    for (const { id, fetchedAt } of failed)
      if (this.cache.getFetchedAt(id) > fetchedAt) this.problems.delete(id);
  }

  listFeeds(): FeedState[] {
    const urls = new Set<string>();
    return [...this.subscriptions].flatMap(([id, { address, name: ownName }], index) => {
      const cached = this.cache.get(id);
      // A site's address and its feed's address may both be in the settings.
      if (cached && urls.has(cached.url)) return [];
      if (cached) urls.add(cached.url);
      const name = ownName || cached?.title || address.replace(/^https?:\/\/(www\.)?|\/?(\?.*)?$/g, '');
      const read = this.marks.get(id);
      const articles = (cached?.items ?? []).map((item) => ({
        key: `${id}:${item.id}`,
        feedId: id,
        feedName: name,
        item,
        isRead: read.has(item.id),
      }));
      const problem = index < MAX_FEEDS ? this.problems.get(id)?.message : OVER_LIMIT;
      return { id, name, address, cached, fetchedAt: this.cache.getFetchedAt(id), problem, articles };
    });
  }

  /** Returns `false` if some marks could not be saved. */
  mark(articles: Article[], isRead: boolean): boolean {
    const results = [...new Set(articles.map(({ feedId }) => feedId))].map((id) => {
      const itemIds = articles.filter(({ feedId }) => feedId === id).map(({ item }) => item.id);
      return this.marks.set(id, itemIds, isRead, this.cache.get(id)?.items.map((item) => item.id) ?? []);
    });
    return results.every(Boolean);
  }

  /** Fetches the feeds that no view or device has fetched lately. */
  refreshDue(): Promise<void> {
    const isDue = (id: string) => {
      const failedAt = this.problems.get(id)?.failedAt;
      if (failedAt) return Date.now() - failedAt >= RETRY_DELAY_MS;
      return !this.cache.get(id) || Date.now() - this.cache.getFetchedAt(id) >= MAX_AGE_MS;
    };
    return this.refresh(isDue);
  }

  retry(): Promise<void> {
    return this.refresh((id) => this.problems.has(id));
  }

  /** All requests start at once: the desktop queues them, and offers every missing origin in one dialog. */
  async refresh(isWanted: (id: string) => boolean = () => true): Promise<void> {
    const wanted = [...this.subscriptions]
      .slice(0, MAX_FEEDS)
      .filter(([id]) => !this.loading.has(id) && isWanted(id));
    const updates = wanted.map(([id, { address }]) => this.update(id, address));
    this.onChange();
    await Promise.all(updates);
    if (this.controller.signal.aborted) return;
    const ids = [...this.subscriptions.keys()];
    this.cache.keepOnly(ids, this.ctx.storage.keys?.() ?? []);
    this.marks.keepOnly(ids);
  }

  stop(): void {
    this.controller.abort();
  }

  private async update(id: string, address: string): Promise<void> {
    const { signal } = this.controller;
    this.loading.add(id);
    try {
      const loaded = await loadFeed(this.ctx, address, this.cache.get(id)?.url, {
        signal,
        cache: 'no-cache',
      });
      if (signal.aborted) return;
      const { feed, url, fetchedAt, staleReason } = loaded;
      const previous = this.cache.get(id);
      let problem = staleReason;
      if (!previous || !staleReason || fetchedAt > this.cache.getFetchedAt(id)) {
        const count = Math.min(this.subscriptions.size, MAX_FEEDS) || 1;
        const items = fitItems(toItems(feed, previous?.items ?? [], Date.now()), count);
        const cached = { url, title: feed.title, siteUrl: feed.siteUrl, items };
        if (!this.cache.set(id, cached, fetchedAt)) problem ??= STORAGE_FULL;
      }
      if (problem) this.problems.set(id, { message: problem, failedAt: Date.now() });
      else this.problems.delete(id);
    } catch (error) {
      if (signal.aborted) return;
      this.problems.set(id, { message: (error as Error).message, failedAt: Date.now() });
    }
    this.loading.delete(id);
    this.onChange();
  }
}
