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
    ping: () => frozen || watched.gone || watch.heard(),
    drop(why) {
      watched.fate = why;
      watch.stop();
    },
  };
  const watch = watchdog.watch(watched);
  watch.heard();
  return Object.assign(watched, state);
}

function fatesAfterFreeze(...frames) {
  frozen = true;
  vi.advanceTimersByTime(30_000);
  return frames.map(({ fate }) => fate);
}

test('leaves frames alone that answer', () => {
  const frames = [frame(), frame()];
  vi.advanceTimersByTime(120_000);
  expect(frames.map(({ fate }) => fate)).toEqual([undefined, undefined]);
});

test('names the frame that began to run last, and drops all', () => {
  expect(fatesAfterFreeze(frame({ busySince: 1 }), frame({ busySince: 2 }), frame())).toEqual([
    'bystander',
    'hung',
    'bystander',
  ]);
});

test('never guesses who caused an untraced freeze', () => {
  expect(fatesAfterFreeze(frame(), frame())).toEqual(['bystander', 'bystander']);
  expect(watchdog.hadUnattributedFreeze()).toBe(true);
  expect(fatesAfterFreeze(frame(), frame())).toEqual(['suspect', 'suspect']);
});

test('waits for as long as a dialog is open', () => {
  expect(fatesAfterFreeze(frame({ inDialog: true, busySince: 1 }), frame())).toEqual([undefined, undefined]);
});

test('drops only the frame that navigated away', () => {
  const frames = [frame({ gone: true, mayHaveLeft: true }), frame()];
  vi.advanceTimersByTime(30_000);
  expect(frames.map(({ fate }) => fate)).toEqual(['navigated', undefined]);
});

test('keeps no timer once the frames are gone', () => {
  frame().drop();
  expect(vi.getTimerCount()).toBe(0);
});
