// @vitest-environment happy-dom
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createCrashGuard } from '../../../src/registry/run/crash-guard.ts';

const boot = () => createCrashGuard('', new AbortController().signal);
beforeEach(() => {
  vi.useFakeTimers();
  localStorage.clear();
});
afterEach(() => vi.useRealTimers());

test('holds a frozen copy until it is released or its code changes', () => {
  boot().hold('clock', 'r1');
  expect([boot().has('clock', 'r1'), boot().has('clock', 'r2')]).toEqual([true, false]);
  boot().release('clock');
  expect(boot().has('clock', 'r1')).toBe(false);
});

test('holds what was starting when the page itself froze', () => {
  boot().starting('clock', 'r1');
  expect(boot().has('clock', 'r1')).toBe(false);
  vi.setSystemTime(Date.now() + 10_000);
  expect(boot().has('clock', 'r1')).toBe(true);
});

test('holds nothing after a page that lived on, or was left', () => {
  const held = boot();
  held.starting('lived', 'r1');
  vi.advanceTimersByTime(10_000);
  held.starting('left', 'r1');
  dispatchEvent(new Event('pagehide'));
  expect(localStorage.length).toBe(0);
});

test('takes no such note where the watchdog can run', () => {
  vi.spyOn(navigator, 'userAgent', 'get').mockReturnValueOnce('Chrome/156').mockReturnValueOnce('Chrome/156');
  boot().starting('clock', 'r1');
  expect(localStorage.length).toBe(0);
});
