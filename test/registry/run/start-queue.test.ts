// @vitest-environment happy-dom
import { signal } from '@preact/signals';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { waitForTurn } from '../../../src/registry/run/start-queue.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(async () => {
  await vi.runAllTimersAsync();
  vi.useRealTimers();
});

/** Asks for turns for `hidden` cards below the screen, then `shown` on it. Gives what each was told so far. */
function ask(hidden, shown, loading = signal(true)) {
  const told = [];
  for (let n = 0; n < hidden + shown; n++) {
    const top = n < hidden ? innerHeight : 0;
    const container = { getBoundingClientRect: () => ({ top, bottom: top + 10, left: 0, right: 10 }) };
    waitForTurn(container, () => loading.value).then((onScreen) => told.push(onScreen));
  }
  return told;
}

it('opens a few frames together, those in sight first', async () => {
  const told = ask(2, 1);
  await vi.advanceTimersByTimeAsync(100);
  expect(told).toEqual([true, false, false]);
});

it('keeps many that are out of sight waiting until those in sight have started', async () => {
  const loading = signal(true);
  const told = ask(120, 2, loading);
  await vi.advanceTimersByTimeAsync(500);
  expect(told).toEqual([true, true]);
  loading.value = false;
  await vi.advanceTimersByTimeAsync(10);
  expect(told).toHaveLength(122);
});

it('does not let a widget that never starts hold up the rest', async () => {
  const told = ask(30, 1);
  await vi.advanceTimersByTimeAsync(1200);
  expect(told).toHaveLength(31);
});
