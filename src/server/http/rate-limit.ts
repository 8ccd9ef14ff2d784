import { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';
import { rateLimitError } from './errors.ts';

export interface RateLimiter {
  /** Counts one use, and throws `rate_limited` if that is over the limit. */
  consume(key: string): Promise<void>;
  /** Takes back one use. */
  refund(key: string): Promise<void>;
}

/** Allows each key `count` uses in `seconds`, on this node. `problem` is the first sentence of the refusal. */
export function createRateLimiter(count: number, seconds: number, problem: string): RateLimiter {
  const limiter = new RateLimiterMemory({ points: count, duration: seconds });
  return {
    async consume(key) {
      try {
        await limiter.consume(key);
      } catch (refusal) {
        if (!(refusal instanceof RateLimiterRes)) throw refusal;
        throw rateLimitError(problem, Math.max(1, Math.ceil(refusal.msBeforeNext / 1000)));
      }
    },
    async refund(key) {
      await limiter.reward(key);
    },
  };
}
