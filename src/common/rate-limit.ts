interface RateLimit {
  /** How many uses are allowed at once. */
  burst: number;
  /** How often the bucket is refilled. */
  intervalMs: number;
  /** How many uses each refill restores. The default is one. */
  refill?: number;
}

/** A token bucket. The returned function counts one use, and returns false if that is over the limit. */
export function createRateLimiter({ burst, intervalMs, refill = 1 }: RateLimit): () => boolean {
  let tokens = burst;
  let refilledAt = performance.now();
  return () => {
    const now = performance.now();
    const intervals = Math.floor((now - refilledAt) / intervalMs);
    tokens = Math.min(burst, tokens + intervals * refill);
    refilledAt = tokens === burst ? now : refilledAt + intervals * intervalMs;
    if (tokens < 1) return false;
    tokens -= 1;
    return true;
  };
}

/** Like `createRateLimiter`, with a separate bucket per key. */
export function createKeyedRateLimiter(limit: RateLimit): (key: string) => boolean {
  const limiters = new Map<string, () => boolean>();
  return (key) => {
    const allow = limiters.get(key) ?? createRateLimiter(limit);
    limiters.set(key, allow);
    return allow();
  };
}
