// @vitest-environment happy-dom
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { startShuffle } from '../../../src/desktop/wallpaper/shuffle.ts';
import { createFakeRegistry } from '../fake-registry.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function setUp(slugs = ['a', 'b']) {
  const registry = createFakeRegistry('scene', slugs, {
    scene: 'a',
    shuffle: { enabled: true, minutes: 10 },
  });
  const stop = startShuffle(registry);
  onTestFinished(stop);
  const sceneAfter = (minutes) => {
    vi.advanceTimersByTime(minutes * 60_000 + 10);
    return registry.prefs.get('scene');
  };
  return { registry, stop, sceneAfter };
}

test('the scene changes at each interval, until shuffle is switched off', () => {
  const { registry, sceneAfter } = setUp();
  expect([sceneAfter(9), sceneAfter(1), sceneAfter(10)]).toEqual(['a', 'b', 'a']);
  registry.prefs.set('shuffle', { enabled: false, minutes: 10 });
  expect(sceneAfter(15)).toBe('a');
  registry.prefs.set('shuffle', { enabled: true, minutes: 10 });
  expect(sceneAfter(9)).toBe('a');
});

test('a reload does not restart the wait, but choosing a scene does', () => {
  const { registry, stop, sceneAfter } = setUp();
  sceneAfter(6);
  stop();
  onTestFinished(startShuffle(registry));
  expect([sceneAfter(4), sceneAfter(8)]).toEqual(['b', 'b']);
  registry.prefs.set('scene', 'a');
  expect(sceneAfter(9)).toBe('a');
});

test('shuffle waits for a preview to end', () => {
  const { registry, sceneAfter } = setUp();
  sceneAfter(1);
  registry.previewedScene.value = 'b';
  expect(sceneAfter(15)).toBe('a');
  registry.previewedScene.value = undefined;
  expect(sceneAfter(0)).toBe('b');
});

test('a single scene stays, and no timer is left running', () => {
  expect(setUp(['a']).sceneAfter(60)).toBe('a');
  expect(vi.getTimerCount()).toBe(0);
});
