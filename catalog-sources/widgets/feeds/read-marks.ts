import type { Store } from './storage.ts';

/**
 * One feed's marks. Sync merges an object by its keys and takes the later `updatedAt`, so two devices never
 * conflict here. One key for each item would make "Mark all as read" thousands of writes.
 */
interface StoredMarks {
  updatedAt: number;
  items: Record<string, true>;
}

/** Marks outlast their items for a while, because a feed may drop an item and list it again. */
export const MAX_MARKS_PER_FEED = 150;
/** A removed feed's marks stay this long after their last change, in case it is added again. */
const KEEP_REMOVED_MS = 30 * 86_400_000;

export class ReadMarks {
  private readonly byFeed = new Map<string, Set<string>>();

  constructor(private readonly store: Store) {}

  /** Returns the ids of a feed's items that are read. */
  get(feedId: string): ReadonlySet<string> {
    const ids =
      this.byFeed.get(feedId) ??
      new Set(Object.keys(this.store.get<StoredMarks>(`read:${feedId}`)?.items ?? {}));
    this.byFeed.set(feedId, ids);
    return ids;
  }

  /** The marks of `currentIds` are never dropped to make room. Returns `false` if nothing could be saved. */
  set(feedId: string, itemIds: string[], isRead: boolean, currentIds: string[]): boolean {
    this.byFeed.delete(feedId);
    const ids = new Set(this.get(feedId));
    for (const id of itemIds) ids[isRead ? 'add' : 'delete'](id);
    for (const id of ids) if (ids.size > MAX_MARKS_PER_FEED && !currentIds.includes(id)) ids.delete(id);
    this.byFeed.delete(feedId);
    const items = Object.fromEntries([...ids].map((id) => [id, true]));
    return this.store.set(`read:${feedId}`, { updatedAt: Date.now(), items });
  }

  /** Takes in a key that another view or device has changed. */
  reload(key: string): void {
    if (key.startsWith('read:')) this.byFeed.delete(key.slice('read:'.length));
  }

  /** Removes the old marks of every other feed. */
  keepOnly(feedIds: string[]): void {
    for (const [id, { updatedAt }] of this.store.list<StoredMarks>('read:')) {
      if (feedIds.includes(id) || Date.now() - updatedAt < KEEP_REMOVED_MS) continue;
      this.store.remove(`read:${id}`);
      this.byFeed.delete(id);
    }
  }
}
