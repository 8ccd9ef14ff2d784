export interface RateLimit {
  /** How many uses are allowed at once. */
  burst: number;
  /** How often spent uses come back. */
  intervalMs: number;
  /** How many come back each time. One by default. */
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

/** The same, with a separate bucket for each key. */
export function createKeyedRateLimiter(limit: RateLimit): (key: string) => boolean {
  const limiters = new Map<string, () => boolean>();
  return (key) => {
    const allow = limiters.get(key) ?? createRateLimiter(limit);
    limiters.set(key, allow);
    return allow();
  };
}
