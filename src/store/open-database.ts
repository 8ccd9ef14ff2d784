import type { Database } from './database.ts';
import { createIndexedDatabase } from './indexed-database.ts';
import { createMemoryDatabase } from './memory-database.ts';

/**
 * Opens the IndexedDB database `name`, or an in-memory database if IndexedDB is unavailable. Reading `keys` shows
 * which of the two it is, so their values are returned too.
 */
export async function openDatabase(name: string, keys: string[]): Promise<[Database, unknown[]]> {
  const database = createIndexedDatabase(name);
  try {
    return [database, await Promise.all(keys.map(database.get))];
  } catch {
    database.close();
    return [createMemoryDatabase(), []];
  }
}
