import type { Database, DatabaseWrite } from './database.ts';

/** Stands in where the browser gives no IndexedDB. */
export function createMemoryDatabase(): Database {
  const records = new Map<string, unknown>();
  const apply = (changes: DatabaseWrite[]): void => {
    for (const [key, value] of changes) {
      if (value === undefined) records.delete(key);
      else records.set(key, value);
    }
  };
  return {
    durable: false,
    get: async (key) => records.get(key),
    list: async (prefix) =>
      [...records].filter(([key]) => key.startsWith(prefix)).sort(([a], [b]) => (a < b ? -1 : 1)),
    write: async (changes) => apply(changes),
    update: async (keys, change) => apply(change(keys.map((key) => records.get(key)))),
    close() {},
  };
}
