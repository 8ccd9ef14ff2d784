import { resolveUrl } from './feed.ts';
import { deriveId } from './storage.ts';

/** One row of the settings. */
export type Subscription = { address: string; name: string };

export const MAX_FEEDS = 500;

export const toRows = (setting: unknown) =>
  (Array.isArray(setting) ? setting : []) as Partial<Subscription>[];

export const listRowsWithout = (setting: unknown, address: string): Partial<Subscription>[] =>
  toRows(setting).filter((row) => resolveUrl(row.address) !== address);

/** Lists the feeds in the settings, each address once, by an id that is the same on every device. */
export function readSubscriptions(setting: unknown): Map<string, Subscription> {
  const subscriptions = new Map<string, Subscription>();
  for (const row of toRows(setting)) {
    const address = resolveUrl(row.address);
    if (!address) continue;
    const id = deriveId(address);
    if (!subscriptions.has(id)) subscriptions.set(id, { address, name: row.name?.trim() ?? '' });
  }
  return subscriptions;
}
