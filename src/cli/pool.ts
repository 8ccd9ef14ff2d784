/** Maps `items` with at most `width` at work at once, so that memory does not grow with their number. */
export async function mapPooled<T, R>(
  items: readonly T[],
  width: number,
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  const waiting = items.entries();
  const workers = Array.from({ length: width }, async () => {
    for (const [index, item] of waiting) results[index] = await work(item);
  });
  // Nothing is still at work by the time that a failure is told.
  await Promise.allSettled(workers);
  await Promise.all(workers);
  return results;
}
