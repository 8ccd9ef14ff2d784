import type { Config } from '../config.ts';
import { getClientAddress } from '../http/addresses.ts';
import { createRateLimiter } from '../http/rate-limit.ts';
import type { HttpContext } from '../http/route.ts';
import { toNameKey } from './users.ts';

const WINDOW_SECONDS = 15 * 60;

/**
 * Runs `check` on a password or a code, unless too many have been wrong. A falsy result counts against the
 * client's address, and against `name` if there is one.
 */
export type Attempt = <T>(http: HttpContext, check: () => Promise<T>, name?: string) => Promise<T>;

export function createAttemptLimiter({ limits, proxyCount }: Config): Attempt {
  const perAddress = createRateLimiter(
    limits.addressFailures,
    WINDOW_SECONDS,
    'Too many wrong passwords or codes have come from this address.',
  );
  const perName = createRateLimiter(
    limits.nameFailures,
    WINDOW_SECONDS,
    'Too many wrong passwords have been tried for this name.',
  );
  return async (http, check, name) => {
    const counts = [
      { limiter: perAddress, key: getClientAddress(http.env.incoming, proxyCount) },
      ...(name === undefined ? [] : [{ limiter: perName, key: toNameKey(name) }]),
    ];
    let isWrong = false;
    let counted = 0;
    try {
      // An attempt is counted before it is checked, so that many at once cannot pass the limit.
      for (const { limiter, key } of counts) {
        counted++;
        await limiter.consume(key);
      }
      const result = await check();
      isWrong = !result;
      return result;
    } finally {
      if (!isWrong) for (const { limiter, key } of counts.slice(0, counted)) await limiter.refund(key);
    }
  };
}
