import { getTimestamp, TOMBSTONE_PREFIX } from './envelope.ts';
import { safeLocalStorage } from './local-storage.ts';
import type { Store } from './store.ts';
import { isStoreRecord, readVersion1Items, STORE_KEY } from './store-record.ts';

const RETENTION_MS = 30 * 86_400_000;

/** Deletes old tombstones, and version 1's layout and preferences once no old tab has changed them for as long. */
export async function prune({ name, database }: Pick<Store, 'name' | 'database'>): Promise<void> {
  const cutoff = Date.now() - RETENTION_MS;
  const isOld = (tombstone: unknown): boolean => Number(getTimestamp(tombstone)) / 1000 < cutoff;
  const [tombstones, record] = await Promise.all([database.list(TOMBSTONE_PREFIX), database.get(STORE_KEY)]);
  const keys = tombstones.flatMap(([key, tombstone]) => (isOld(tombstone) ? key : []));
  if (keys.length > 0) {
    await database.update(keys, (stored) =>
      keys.filter((_, index) => isOld(stored[index])).map((key) => [key, undefined]),
    );
  }

  if (!isStoreRecord(record) || record.importedAt >= cutoff || Object.keys(record.imported).length === 0)
    return;
  // The items go first. Without the note of what was imported, they would be imported again.
  for (const [key, text] of Object.entries(readVersion1Items(name)))
    if (record.imported[key] === text) safeLocalStorage.set(`${name}/${key}`, undefined);
  await database.update([STORE_KEY], ([current]) =>
    isStoreRecord(current) && current.importedAt < cutoff ? [[STORE_KEY, { ...current, imported: {} }]] : [],
  );
}
