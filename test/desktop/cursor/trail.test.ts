// @vitest-environment happy-dom
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { getRecipe, RECIPES } from '../../../src/desktop/cursor/recipes.ts';
import { createTrail } from '../../../src/desktop/cursor/trail.ts';

beforeEach(() =>
  vi.useFakeTimers({ toFake: ['requestAnimationFrame', 'cancelAnimationFrame', 'performance'] }),
);
afterEach(() => vi.useRealTimers());

function sweep(recipe) {
  const calls = [];
  const context = new Proxy(
    { canvas: {}, globalAlpha: 1 },
    { get: (state, name) => state[name] ?? ((...args) => calls.push([name, ...args])) },
  );
  const trail = createTrail(context, { recipe, accent: '#111', spark: '#222', warm: '#333', ink: '#444' });
  for (let x = 0; x < 300; x += 30) {
    trail.follow({ x, y: 50, pressed: x === 90 });
    vi.advanceTimersByTime(16);
  }
  return { calls, trail };
}

test.each([...Object.keys(RECIPES), undefined])(
  '%s draws, and does no work once the pointer stops',
  (recipe) => {
    const { calls } = sweep(recipe);
    vi.advanceTimersByTime(1500);
    expect(calls).toContainEqual(['translate', 270, 50]);
    expect(calls.flat().filter(Number.isNaN)).toEqual([]);
    // A canvas throws on a negative radius.
    expect(calls.filter(([name, , , radius]) => name === 'arc' && radius < 0)).toEqual([]);
    expect(vi.getTimerCount()).toBe(0);
  },
);

test('clear() empties the canvas and stops at once', () => {
  const { calls, trail } = sweep('gel-pop');
  trail.clear();
  expect(calls.at(-1)[0]).toBe('clearRect');
  expect(vi.getTimerCount()).toBe(0);
});

test('an unknown recipe gets the default effect', () => {
  expect(getRecipe('constructor')).toBe(getRecipe(undefined));
});
