import type { Database, DatabaseWrite } from './database.ts';

/** The fallback for a browser that provides no IndexedDB. */
export function createMemoryDatabase(): Database {
  const records = new Map<string, unknown>();
  const apply = (writes: DatabaseWrite[]): void => {
    for (const [key, value] of writes) {
      if (value === undefined) records.delete(key);
      else records.set(key, value);
    }
  };
  return {
    durable: false,
    get: async (key) => records.get(key),
    list: async (prefix) =>
      [...records].filter(([key]) => key.startsWith(prefix)).sort(([a], [b]) => (a < b ? -1 : 1)),
    write: async (writes) => apply(writes),
    update: async (keys, getWrites) => apply(getWrites(keys.map((key) => records.get(key)))),
    close() {},
  };
}
