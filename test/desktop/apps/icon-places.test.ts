import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placeIcons } from '../../../src/desktop/apps/icon-places.ts';
import { collides } from '../../../src/desktop/cards/geometry.ts';
import { anyArrangement, RUNS } from '../cards/fixtures.ts';

const SCREEN = { width: 1280, height: 340 };
const getCorners = (count, cards) => placeIcons(count, cards, SCREEN).map(({ x, y }) => [x, y]);

test('icons fill columns from the left, around the cards', () => {
  expect(getCorners(3, [{ x: 24, y: 24, width: 360, height: 72 }])).toEqual([
    [6, 121],
    [6, 229],
    [102, 121],
  ]);
});

test('icons go into a row below a screen that is full of cards', () => {
  expect(getCorners(2, [{ x: 24, y: 24, width: 1232, height: 400 }])).toEqual([
    [6, 445],
    [102, 445],
  ]);
});

test('every icon gets a place on the board that overlaps no card and no other icon', () => {
  fc.assert(
    fc.property(anyArrangement, fc.integer({ min: 1, max: 60 }), ({ boxes, grid }, count) => {
      const icons = placeIcons(count, [...boxes.values()], grid);
      const all = [...icons, ...boxes.values()];
      const isCovered = (icon) => all.some((other) => other !== icon && collides(icon, other, 0));
      expect(icons).toHaveLength(count);
      expect(icons.filter((icon) => isCovered(icon) || icon.x + icon.width > grid.width)).toEqual([]);
    }),
    RUNS,
  );
});
