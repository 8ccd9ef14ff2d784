/** As much of a `Database` as the catalogs use. */
export function createMemoryDatabase() {
  const records = new Map();
  return {
    records,
    list: async (prefix) => [...records].filter(([key]) => key.startsWith(prefix)),
    async update(keys, change) {
      for (const [key, value] of change(keys.map((one) => records.get(one)))) {
        if (value === undefined) records.delete(key);
        else records.set(key, structuredClone(value));
      }
    },
  };
}
