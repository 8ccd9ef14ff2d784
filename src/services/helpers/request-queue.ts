import pLimit, { type LimitFunction } from 'p-limit';
import { DeskshopError } from '../../common/errors.ts';
import { createKeyedRateLimiter } from '../../common/rate-limit.ts';

const RATE_LIMIT = { burst: 1000, intervalMs: 100 };
const MAX_WAITING = 1000;

/** Over HTTP/1.1 a browser opens six connections to the server, and sync needs some of them. */
function getConcurrency(overHttp1: number): number {
  const [page] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return /^h[23]/.test(page?.nextHopProtocol ?? '') ? 12 : overHttp1;
}

/** Returns a function that runs a bundle's request in its turn. One bundle never takes all the places. */
export function createRequestQueue(
  http1Concurrency = 4,
): <T>(slug: string, signal: AbortSignal, work: () => Promise<T>) => Promise<T> {
  const concurrency = getConcurrency(http1Concurrency);
  const limitAll = pLimit(concurrency);
  const limits = new Map<string, LimitFunction>();
  const allow = createKeyedRateLimiter(RATE_LIMIT);

  return async (slug, signal, work) => {
    const limitBundle = limits.get(slug) ?? pLimit(concurrency - 1);
    limits.set(slug, limitBundle);
    if (limitBundle.pendingCount >= MAX_WAITING || !allow(slug))
      throw new DeskshopError('rate_limited', 'This bundle sends too many requests. Try again in a moment.');
    return limitBundle(() =>
      limitAll(() => {
        signal.throwIfAborted();
        return work();
      }),
    );
  };
}
