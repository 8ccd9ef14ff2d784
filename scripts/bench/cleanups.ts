/** Teardowns, which run in reverse order. */
export type Cleanups = (() => unknown)[];

export async function withCleanups<T>(work: (cleanups: Cleanups) => Promise<T>): Promise<T> {
  const cleanups: Cleanups = [];
  try {
    return await work(cleanups);
  } finally {
    for (const cleanUp of cleanups.reverse()) await cleanUp();
  }
}
