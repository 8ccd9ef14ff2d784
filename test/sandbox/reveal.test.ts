// @vitest-environment happy-dom
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { hideUntilStarted } from '../../src/sandbox/reveal.ts';

let controllers = [];

function openFrame() {
  const element = document.createElement('div');
  const controller = new AbortController();
  controllers.push(controller);
  const start = hideUntilStarted(element, controller.signal);
  return { start, remove: () => controller.abort(), isHidden: () => element.style.visibility === 'hidden' };
}

beforeEach(() => vi.useFakeTimers());
afterEach(() => {
  for (const controller of controllers) controller.abort();
  controllers = [];
  vi.useRealTimers();
});

test('a frame that starts alone is shown at once', () => {
  const frame = openFrame();
  expect(frame.isHidden()).toBe(true);
  frame.start();
  expect(frame.isHidden()).toBe(false);
});

test('frames are shown when the last of them has started or is removed', () => {
  const [first, second, removed] = [openFrame(), openFrame(), openFrame()];
  first.start();
  second.start();
  expect([first.isHidden(), second.isHidden()]).toEqual([true, true]);
  removed.remove();
  expect([first.isHidden(), second.isHidden()]).toEqual([false, false]);
});

test('a frame that never starts stays hidden, and delays the others only briefly', () => {
  const [first, second, stuck] = [openFrame(), openFrame(), openFrame()];
  first.start();
  vi.advanceTimersByTime(150);
  second.start();
  vi.advanceTimersByTime(50);
  expect([first.isHidden(), second.isHidden(), stuck.isHidden()]).toEqual([false, false, true]);
});
