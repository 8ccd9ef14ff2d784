import type { Database } from './database.ts';
import type { Migration } from './migration/migrate.ts';
import { RECORD_TYPES } from './record-types.ts';
import { createStoreRecord, isStoreRecord, readVersion1Items, STORE_KEY } from './store-record.ts';
import { isNewer, NEWER_FORMAT_NOTICE, type Warn } from './versions.ts';

/**
 * Returns the store's own record, after importing whatever version 1 has written since the last time. `stored` is
 * that record as the database has it. A new browser needs no import, and does not load its code.
 */
export async function prepareStore(
  name: string,
  database: Database,
  stored: unknown,
  warn: Warn,
): Promise<Migration> {
  if (isNewer(RECORD_TYPES.store, stored)) {
    warn(NEWER_FORMAT_NOTICE);
    return { record: createStoreRecord(), writes: [] };
  }
  const isPrepared = isStoreRecord(stored);
  const imported = isPrepared ? stored.imported : {};
  const needsImport =
    Object.entries(readVersion1Items(name)).some(([key, text]) => imported[key] !== text) ||
    (stored === undefined && (await Promise.all(['entry/', 'data/'].map(database.list))).flat().length > 0);
  if (needsImport) return (await import('./migration/migrate.ts')).migrate(name, database, warn);
  if (isPrepared) return { record: stored, writes: [] };

  let record = createStoreRecord();
  await database
    .update([STORE_KEY], ([current]) => {
      if (isStoreRecord(current)) record = current;
      return [[STORE_KEY, record]];
    })
    // The next visit tries again. Until then, the id only has to differ from those of other browsers.
    .catch(() => {});
  return { record, writes: [] };
}
