import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createMountQueue } from '../../../src/desktop/cards/mount-queue.ts';

let started = [];
let queue = createMountQueue();

beforeEach(() => {
  vi.useFakeTimers();
  // As in a background tab, no frame is ever painted.
  vi.stubGlobal('requestAnimationFrame', () => {});
  started = [];
  queue = createMountQueue();
  for (let id = 0; id < 30; id++) queue.turn(`${id}`, () => id >= 27).then(() => started.push(id));
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test('waits for the paint, then starts a dozen with those on the screen first', async () => {
  await vi.advanceTimersByTimeAsync(0);
  expect(started).toEqual([]);
  await vi.advanceTimersToNextTimerAsync();
  expect(started).toEqual([27, 28, 29, 0, 1, 2, 3, 4, 5, 6, 7, 8]);
  queue.done('27');
  await vi.advanceTimersByTimeAsync(0);
  expect(started).toHaveLength(13);
});

test('starts every card even if none ever finishes, and then keeps no timer', async () => {
  await vi.runAllTimersAsync();
  expect(started).toHaveLength(30);
});
