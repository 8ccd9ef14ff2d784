import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compose } from '../../../src/desktop/starter/compose.ts';

const createWidget = (defaultWidth, defaultHeight, limits = {}, resizable = true) => ({
  size: { minWidth: 168, minHeight: 168, defaultWidth, defaultHeight, ...limits },
  resizable,
});
const [MEDIUM, LARGE] = [createWidget(360, 168), createWidget(360, 360)];
const NINE = [MEDIUM, MEDIUM, MEDIUM, MEDIUM, LARGE, MEDIUM, MEDIUM, MEDIUM, LARGE];

const getBounds = (boxes) => ({
  left: Math.min(...boxes.map(({ x }) => x)),
  top: Math.min(...boxes.map(({ y }) => y)),
  right: Math.max(...boxes.map(({ x, width }) => x + width)),
  bottom: Math.max(...boxes.map(({ y, height }) => y + height)),
});

test.each([
  [1280, 672],
  [1366, 600],
  [1440, 852],
  [1920, 1032],
])('nine widgets form a full, centred rectangle on a board of %i by %i', (width, height) => {
  const boxes = compose(NINE, { width, height });
  const { left, top, right, bottom } = getBounds(boxes);
  expect(Math.min(left, top, width - right, height - bottom)).toBeGreaterThanOrEqual(24);
  expect(Math.abs(left - (width - right))).toBeLessThanOrEqual(24);
  expect(((right - left) * (bottom - top)) / (width * height)).toBeGreaterThan(0.68);
  const areaWithGaps = boxes.reduce((sum, box) => sum + (box.width + 24) * (box.height + 24), 0);
  expect(areaWithGaps).toBe((right - left + 24) * (bottom - top + 24));
});

test('a small pack is not blown up to fill the screen', () => {
  for (const { width, height } of compose([MEDIUM, MEDIUM], { width: 1920, height: 1032 })) {
    expect(width).toBeLessThanOrEqual(480);
    expect(height).toBeLessThanOrEqual(240);
  }
  expect(compose([], { width: 1920, height: 1032 })).toEqual([]);
});

test('any pack keeps to its limits and to the screen’s width, with a gap between all cards', () => {
  const lengths = fc
    .tuple(...Array(3).fill(fc.integer({ min: 100, max: 550 })))
    .map((three) => three.sort((a, b) => a - b));
  const widget = fc
    .tuple(lengths, lengths, fc.boolean(), fc.boolean())
    .map(([across, down, hasMax, resizable]) => {
      const max = hasMax && { maxWidth: across[2], maxHeight: down[2] };
      return createWidget(across[1], down[1], { minWidth: across[0], minHeight: down[0], ...max }, resizable);
    });
  const screens = fc.record({
    width: fc.integer({ min: 600, max: 3000 }),
    height: fc.integer({ min: 300, max: 1600 }),
  });
  fc.assert(
    fc.property(fc.array(widget, { minLength: 1, maxLength: 14 }), screens, (widgets, screen) => {
      const boxes = compose(widgets, screen);
      const { left, top, right } = getBounds(boxes);
      expect(Math.min(left + 12, top, screen.width - right)).toBeGreaterThanOrEqual(24);
      widgets.forEach(({ size, resizable }, index) => {
        const { x, y, width, height } = boxes[index];
        if (!resizable) expect([width, height]).toEqual([size.defaultWidth, size.defaultHeight]);
        expect(width >= size.minWidth && width <= (size.maxWidth ?? width)).toBe(true);
        expect(height >= size.minHeight && height <= (size.maxHeight ?? height)).toBe(true);
        for (const other of boxes.slice(0, index)) {
          const gaps = [
            x - other.x - other.width,
            other.x - x - width,
            y - other.y - other.height,
            other.y - y - height,
          ];
          expect(Math.max(...gaps)).toBeGreaterThanOrEqual(24);
        }
      });
    }),
    { seed: 1 },
  );
});
