// @vitest-environment happy-dom
import { signal } from '@preact/signals';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { waitForTurn } from '../../../src/registry/run/start-queue.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(async () => {
  await vi.runAllTimersAsync();
  vi.useRealTimers();
});

/**
 * Requests turns for `hidden` cards below the screen, then for `shown` cards on it. Returns the results so
 * far.
 */
function requestTurns(hidden, shown, loading = signal(true)) {
  const results = [];
  for (let n = 0; n < hidden + shown; n++) {
    const top = n < hidden ? innerHeight : 0;
    const container = document.createElement('div');
    container.getBoundingClientRect = () => ({ top, bottom: top + 10, left: 0, right: 10 });
    waitForTurn(container, () => loading.value).then(({ onScreen }) => results.push(onScreen));
  }
  return results;
}

it('opens a few frames together, those on screen first', async () => {
  const results = requestTurns(2, 1);
  await vi.advanceTimersByTimeAsync(100);
  expect(results).toEqual([true, false, false]);
});

it('keeps many that are off screen waiting until those on screen have started', async () => {
  const loading = signal(true);
  const results = requestTurns(120, 2, loading);
  await vi.advanceTimersByTimeAsync(500);
  expect(results).toEqual([true, true]);
  loading.value = false;
  await vi.advanceTimersByTimeAsync(10);
  expect(results).toHaveLength(122);
});

it('opens a batch only once a frame of the one before has started', async () => {
  const first = signal(true);
  const results = [requestTurns(0, 1, first), requestTurns(0, 39)];
  await vi.advanceTimersByTimeAsync(500);
  expect(results.flat()).toHaveLength(16);
  first.value = false;
  await vi.advanceTimersByTimeAsync(500);
  expect(results.flat()).toHaveLength(32);
});

it('does not let a widget that never starts hold up the rest', async () => {
  const results = requestTurns(30, 1);
  await vi.advanceTimersByTimeAsync(1200);
  expect(results).toHaveLength(31);
});
