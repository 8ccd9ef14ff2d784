import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  fitInto,
  getInitialBox,
  keepReachable,
  resizeBox,
  TITLE_HEIGHT,
} from '../../../src/desktop/apps/geometry.ts';

const minSize = { width: 300, height: 200 };
const area = { width: 1000, height: 700 };
const box = { x: 100, y: 100, width: 400, height: 300 };

test('a window from any screen fits on any other', () => {
  const length = fc.integer({ min: 50, max: 4000 });
  const offset = fc.integer({ min: -5000, max: 5000 });
  const size = { width: length, height: length };
  fc.assert(
    fc.property(
      fc.record({ x: offset, y: offset, ...size }),
      fc.record(size),
      fc.nat(20),
      (stored, screen, others) => {
        for (const fitted of [
          fitInto(stored, minSize, screen),
          getInitialBox(stored, minSize, screen, others),
        ]) {
          expect(Math.min(fitted.x, fitted.y)).toBeGreaterThanOrEqual(0);
          expect(fitted.x + fitted.width).toBeLessThanOrEqual(screen.width);
          expect(fitted.y + fitted.height).toBeLessThanOrEqual(screen.height);
        }
      },
    ),
    { seed: 1 },
  );
});

test('a dragged window may extend below the area, but its title bar stays inside', () => {
  expect(keepReachable({ ...box, x: 5000, y: 5000 }, minSize, area)).toEqual({
    ...box,
    x: 600,
    y: 700 - TITLE_HEIGHT,
  });
});

test.each([
  ['se', 50, 20, { x: 100, y: 100, width: 450, height: 320 }],
  ['e', 5000, 99, { x: 100, y: 100, width: 900, height: 300 }],
  ['nw', 5000, 5000, { x: 200, y: 200, width: 300, height: 200 }],
  ['nw', -5000, -5000, { x: 0, y: 0, width: 500, height: 400 }],
])('dragging %s by %i, %i leaves the other sides alone', (edge, dx, dy, expected) => {
  expect(resizeBox(box, edge, dx, dy, minSize, area)).toEqual(expected);
});
