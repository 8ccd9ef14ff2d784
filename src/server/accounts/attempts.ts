import type { Config } from '../config.ts';
import { getClientAddress } from '../http/addresses.ts';
import { createRateLimiter } from '../http/rate-limit.ts';
import type { HttpContext } from '../http/route.ts';
import { toNameKey } from './users.ts';

const WINDOW_SECONDS = 15 * 60;

/**
 * Runs `check` on a guess, unless too many have been wrong. A falsy result counts against the client's address,
 * and against `name` if there is one.
 */
export type Attempt = <T>(http: HttpContext, check: () => Promise<T>, name?: string) => Promise<T>;

/** Each kind of secret has its own limiter, so that someone who is locked out of one way in still has the other. */
export function createAttemptLimiter({ limits, proxyCount }: Config, kind: 'passwords' | 'codes'): Attempt {
  const perAddress = createRateLimiter(
    limits.addressFailures,
    WINDOW_SECONDS,
    `Too many wrong ${kind} have come from this address.`,
  );
  const perName = createRateLimiter(
    limits.nameFailures,
    WINDOW_SECONDS,
    `Too many wrong ${kind} have been tried for this name.`,
  );
  const queues = new Map<string, Promise<unknown>>();

  /** An attempt is counted before it is checked, so that many at once cannot pass the limit. */
  async function count<T>(address: string, check: () => Promise<T>, name?: string): Promise<T> {
    const nameKey = name && toNameKey(name);
    await perAddress.consume(address);
    let isWrong = false;
    try {
      if (nameKey) await perName.consume(nameKey);
      const result = await check();
      isWrong = !result;
      return result;
    } finally {
      if (!isWrong) await perAddress.refund(address);
      if (!isWrong && nameKey) await perName.refund(nameKey);
    }
  }

  // An address's attempts run in turn, so that right ones that overlap are not taken for wrong ones.
  return (http, check, name) => {
    const address = getClientAddress(http.env.incoming, proxyCount);
    const run = () => count(address, check, name);
    const result = (queues.get(address) ?? Promise.resolve()).then(run, run);
    queues.set(address, result);
    return result.finally(() => {
      if (queues.get(address) === result) queues.delete(address);
    });
  };
}
