// @vitest-environment happy-dom
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createCrashGuard } from '../../../src/registry/run/crash-guard.ts';
import { markStarting } from '../../../src/registry/run/mark-starting.ts';

const boot = () => createCrashGuard('');
const mark = (guard, key, signal = new AbortController().signal) => markStarting(guard, key, 'r1', signal);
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
  mark(boot(), 'clock');
  expect(boot().isBlocked('clock', 'r1')).toBe(false);
  vi.setSystemTime(Date.now() + 10_000);
  expect(boot().isBlocked('clock', 'r1')).toBe(true);
});

test('blocks nothing if the page kept running, or was closed', () => {
  const guard = boot();
  mark(guard, 'lived');
  vi.advanceTimersByTime(10_000);
  mark(guard, 'left');
  dispatchEvent(new Event('pagehide'));
  expect(localStorage.length).toBe(0);
});

test('forgets a start when its session ends, unless the view hung', () => {
  const [guard, session] = [boot(), new AbortController()];
  mark(guard, 'stopped', session.signal);
  mark(guard, 'hung', session.signal);
  guard.block('hung', 'r1');
  session.abort();
  vi.setSystemTime(Date.now() + 10_000);
  expect([boot().isBlocked('stopped', 'r1'), boot().isBlocked('hung', 'r1')]).toEqual([false, true]);
});

test('records no start if the watchdog can run', () => {
  vi.spyOn(navigator, 'userAgent', 'get').mockReturnValueOnce('Chrome/156').mockReturnValueOnce('Chrome/156');
  mark(boot(), 'clock');
  expect(localStorage.length).toBe(0);
});
