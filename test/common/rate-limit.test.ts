import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createKeyedRateLimiter, createRateLimiter } from '../../src/common/rate-limit.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const countAllowed = (allow) => Array.from({ length: 100 }, allow).filter(Boolean).length;

test('allows a burst, then one use per interval, and never saves up more than a burst', () => {
  const allow = createRateLimiter({ burst: 3, intervalMs: 2000 });
  const allowedAfter = (ms) => vi.advanceTimersByTime(ms) && countAllowed(allow);
  expect([0, 1999, 1, 3000, 1000, 60_000].map(allowedAfter)).toEqual([3, 0, 1, 1, 1, 3]);
});

test('a full refill comes one interval after the first use, for each key separately', () => {
  const allow = createKeyedRateLimiter({ burst: 10, refill: 10, intervalMs: 60_000 });
  const allowedAfter = (ms, key) => vi.advanceTimersByTime(ms) && countAllowed(() => allow(key));
  expect([allowedAfter(0, 'a'), allowedAfter(59_999, 'a'), allowedAfter(0, 'b')]).toEqual([10, 0, 10]);
  expect([allowedAfter(1, 'a'), allowedAfter(0, 'b')]).toEqual([10, 0]);
});
