// @vitest-environment happy-dom
import { afterEach, expect, it, vi } from 'vitest';
import { saveBeforeUnload } from '../../../src/sandbox/guest/unload.ts';

afterEach(() => vi.unstubAllGlobals());

/** Leaves at time 1000, by a clock that moves on by `step` at each look. Gives the time afterwards. */
function leave({ isActive = true, saves = true, step = 1 }) {
  let time = 1000;
  vi.stubGlobal('performance', { now: () => (time += step) });
  vi.stubGlobal('navigator', { userActivation: { isActive } });
  vi.stubGlobal('PageTransitionEvent', Event);
  const frame = new EventTarget();
  const mirror = { sentAt: 0 };
  const runDelayedSaves = () => saves && Object.assign(mirror, { sentAt: time });
  saveBeforeUnload(
    { local: { on() {} }, listen: frame.addEventListener.bind(frame) },
    { runDelayedSaves },
    mirror,
  );
  frame.dispatchEvent(new Event('beforeunload'));
  return time;
}

it('holds the page while the last save of the widget in use travels', () => {
  expect(leave({})).toBeGreaterThanOrEqual(1200);
});

it('does not hold it for a widget that has nothing to save, or is not in use', () => {
  expect(leave({ saves: false })).toBeLessThan(1010);
  expect(leave({ isActive: false })).toBeLessThan(1010);
});

it('lets go under a clock that has been stopped', () => {
  expect(leave({ step: 0 })).toBe(1000);
});
