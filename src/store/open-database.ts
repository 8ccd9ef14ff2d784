import type { Database } from './database.ts';
import { createIndexedDatabase } from './indexed-database.ts';
import { createMemoryDatabase } from './memory-database.ts';

/** Opens the IndexedDB database `name`, or an in-memory database if IndexedDB is unavailable. */
export async function openDatabase(name: string): Promise<Database> {
  const database = createIndexedDatabase(name);
  try {
    await database.get('');
    return database;
  } catch {
    database.close();
    return createMemoryDatabase();
  }
}
