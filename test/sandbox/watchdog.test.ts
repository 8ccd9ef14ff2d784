// @vitest-environment happy-dom
import { afterEach, beforeEach, expect, test, vi } from 'vitest';

let watchdog;
let frozen;
beforeEach(async () => {
  vi.useFakeTimers();
  vi.resetModules();
  watchdog = await import('../../src/sandbox/watchdog.ts');
  frozen = false;
});
afterEach(() => vi.useRealTimers());

function frame(state = {}) {
  const watched = {
    ping() {
      if (!frozen && !watched.isUnloaded) watcher.markAlive();
    },
    kill(reason) {
      watched.killReason = reason;
      watcher.stop();
    },
  };
  const watcher = watchdog.watchFrame(watched);
  watcher.markAlive();
  return Object.assign(watched, state);
}

function freezeAndGetReasons(...frames) {
  frozen = true;
  vi.advanceTimersByTime(30_000);
  return frames.map(({ killReason }) => killReason);
}

test('leaves frames alone that answer', () => {
  const frames = [frame(), frame()];
  vi.advanceTimersByTime(120_000);
  expect(frames.map(({ killReason }) => killReason)).toEqual([undefined, undefined]);
});

test('blames the frame that began to run last, and removes all', () => {
  expect(freezeAndGetReasons(frame({ busySince: 1 }), frame({ busySince: 2 }), frame())).toEqual([
    'sharedProcess',
    'hung',
    'sharedProcess',
  ]);
});

test('never guesses which frame caused an unattributed freeze', () => {
  expect(freezeAndGetReasons(frame(), frame())).toEqual(['sharedProcess', 'sharedProcess']);
  expect(watchdog.hadUnattributedFreeze()).toBe(true);
  expect(freezeAndGetReasons(frame(), frame())).toEqual(['suspect', 'suspect']);
});

test('waits for as long as a dialog is open', () => {
  expect(freezeAndGetReasons(frame({ inDialog: true, busySince: 1 }), frame())).toEqual([
    undefined,
    undefined,
  ]);
});

test('removes only the frame that navigated away', () => {
  const frames = [frame({ isUnloaded: true, mayHaveNavigated: true }), frame()];
  vi.advanceTimersByTime(30_000);
  expect(frames.map(({ killReason }) => killReason)).toEqual(['navigated', undefined]);
});

test('keeps no timer once the frames are removed', () => {
  frame().kill();
  expect(vi.getTimerCount()).toBe(0);
});
