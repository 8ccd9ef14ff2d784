import pLimit from 'p-limit';

/**
 * Maps `items` in order, at most `concurrency` at a time, so that memory does not grow with their number.
 * After a failure it starts no more items, and rejects only once the running ones have finished, so that a
 * caller can clean up safely.
 */
export async function mapConcurrently<T, R>(
  items: readonly T[],
  concurrency: number,
  mapper: (item: T) => Promise<R>,
): Promise<R[]> {
  const limit = pLimit({ concurrency, rejectOnClear: true });
  const results = items.map((item) =>
    limit(async () => {
      try {
        return await mapper(item);
      } catch (error) {
        limit.clearQueue();
        throw error;
      }
    }),
  );
  await Promise.allSettled(results);
  return Promise.all(results);
}
