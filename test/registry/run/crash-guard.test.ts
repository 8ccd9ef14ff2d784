// @vitest-environment happy-dom
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createCrashGuard } from '../../../src/registry/run/crash-guard.ts';

const boot = () => createCrashGuard('', new AbortController().signal);
beforeEach(() => {
  vi.useFakeTimers();
  localStorage.clear();
});
afterEach(() => vi.useRealTimers());

test('blocks a frozen card until it is released or its code changes', () => {
  boot().block('clock', 'r1');
  expect([boot().isBlocked('clock', 'r1'), boot().isBlocked('clock', 'r2')]).toEqual([true, false]);
  boot().unblock('clock');
  expect(boot().isBlocked('clock', 'r1')).toBe(false);
});

test('blocks what was starting when the page itself froze', () => {
  boot().markStarting('clock', 'r1');
  expect(boot().isBlocked('clock', 'r1')).toBe(false);
  vi.setSystemTime(Date.now() + 10_000);
  expect(boot().isBlocked('clock', 'r1')).toBe(true);
});

test('blocks nothing if the page kept running, or was closed', () => {
  const guard = boot();
  guard.markStarting('lived', 'r1');
  vi.advanceTimersByTime(10_000);
  guard.markStarting('left', 'r1');
  dispatchEvent(new Event('pagehide'));
  expect(localStorage.length).toBe(0);
});

test('records no start if the watchdog can run', () => {
  vi.spyOn(navigator, 'userAgent', 'get').mockReturnValueOnce('Chrome/156').mockReturnValueOnce('Chrome/156');
  boot().markStarting('clock', 'r1');
  expect(localStorage.length).toBe(0);
});
