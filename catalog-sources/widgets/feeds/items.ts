/** Gives a feed's entries ids and times that stay the same from one fetch to the next. */
import type { Entry, Feed } from './feed.ts';
import { deriveId } from './storage.ts';

export interface Item extends Omit<Entry, 'guid'> {
  id: string;
  /**
   * When the item was first fetched, if its date is missing or in the future, so that it does not stay on top.
   * Sync settles two devices' values for a field of this name without a conflict.
   */
  savedAt?: number;
}

export const getTime = ({ savedAt, date }: Item): number => savedAt ?? date ?? 0;

/** The first of these that an entry has is the one least likely to be edited. */
const getKey = ({ guid, link, title, summary }: Entry) => guid || link || title || summary;

/** Tells apart entries that share a key, and recognises one whose id the publisher has changed. */
const getFingerprint = ({ link, title, summary, date }: Omit<Entry, 'guid'>) =>
  JSON.stringify([link?.replace(/^https?:/, ''), title || summary, date ?? summary]);

export function toItems({ entries, date: feedDate }: Feed, previous: Item[], now: number): Item[] {
  const keys = entries.map(getKey);
  const identified = entries.map((entry) => {
    const key = getKey(entry);
    const isShared = keys.indexOf(key) !== keys.lastIndexOf(key);
    return { entry, id: deriveId(isShared ? key + getFingerprint(entry) : key) };
  });
  const previousById = new Map(previous.map((item) => [item.id, item]));
  const gone = previous.filter((item) => !identified.some(({ id }) => id === item.id));
  const goneByFingerprint = new Map(gone.map((item) => [getFingerprint(item), item]));
  // The undated items of a feed that was just added are as old as the feed, not new.
  const firstSeenAt = previous.length > 0 ? now : Math.min(feedDate ?? now, now);

  const items = new Map<string, Item>();
  for (const { entry, id: ownId } of identified) {
    const { title, summary, link, date } = entry;
    const earlier = previousById.get(ownId) ?? goneByFingerprint.get(getFingerprint(entry));
    const id = earlier?.id ?? ownId;
    const savedAt = date && date <= now ? undefined : earlier ? getTime(earlier) : firstSeenAt;
    if (!items.has(id)) items.set(id, { id, title, summary, link, date, savedAt });
  }
  return [...items.values()];
}
