import { DAY_MS } from '../common/time.ts';
import type { Database } from './database.ts';
import { getTimestamp, getTombstoneSize, MAX_TOMBSTONE_BYTES, TOMBSTONE_PREFIX } from './envelope.ts';
import { safeLocalStorage } from './local-storage.ts';
import { isStoreRecord, readVersion1Items, STORE_KEY } from './store-record.ts';

const RETENTION_MS = 30 * DAY_MS;

/** Deletes the tombstones that are 30 days old, and the oldest of a bundle that has too many. */
export async function pruneTombstones(database: Database): Promise<void> {
  const cutoff = (Date.now() - RETENTION_MS) * 1000;
  const newestFirst = (await database.list(TOMBSTONE_PREFIX))
    .map(([key, tombstone]) => ({ key, at: getTimestamp(tombstone) ?? Infinity }))
    .sort((a, b) => b.at - a.at);
  const sizes = new Map<string, number>();
  const expired = newestFirst.filter(({ key, at }) => {
    const group = key.split('/', 3).join('/');
    const size = (sizes.get(group) ?? 0) + getTombstoneSize(key);
    sizes.set(group, size);
    return at < cutoff || size > MAX_TOMBSTONE_BYTES;
  });
  if (expired.length === 0) return;
  await database.update(
    expired.map(({ key }) => key),
    (stored) =>
      expired
        .filter(({ at }, index) => getTimestamp(stored[index]) === at)
        .map(({ key }) => [key, undefined]),
  );
}

/** Deletes version 1's layout and preferences, once no old tab has changed them for 30 days. */
export async function pruneVersion1Items(name: string, database: Database): Promise<void> {
  const cutoff = Date.now() - RETENTION_MS;
  const record = await database.get(STORE_KEY);
  if (!isStoreRecord(record) || record.importedAt >= cutoff || Object.keys(record.imported).length === 0)
    return;
  // The items go first. Without the note of what was imported, they would be imported again.
  for (const [key, text] of Object.entries(readVersion1Items(name)))
    if (record.imported[key] === text) safeLocalStorage.set(`${name}/${key}`, undefined);
  await database.update([STORE_KEY], ([current]) =>
    isStoreRecord(current) && current.importedAt < cutoff ? [[STORE_KEY, { ...current, imported: {} }]] : [],
  );
}
