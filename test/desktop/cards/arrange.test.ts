import fc from 'fast-check';
import { expect, test } from 'vitest';
import { arrange } from '../../../src/desktop/cards/arrange.ts';
import { createGrid, toScreenBox } from '../../../src/desktop/cards/grid.ts';
import {
  anyArrangement,
  cardAt,
  createCard,
  expectValid,
  getCorners,
  LAPTOP,
  LARGE,
  MEDIUM,
  PHONE,
  RUNS,
  SMALL,
  wideGrid,
} from './fixtures.ts';

const unplaced = (sizes) => Object.entries(sizes).map(([id, size]) => createCard(id, { wide: { size } }));

test('new cards fill columns from the right, and two small ones share a row', () => {
  const cards = unplaced({ a: SMALL, b: SMALL, c: LARGE, d: MEDIUM, e: MEDIUM });
  expect(getCorners(arrange(cards, LAPTOP))).toEqual({
    a: [1088, 24],
    b: [896, 24],
    c: [896, 216],
    d: [512, 24],
    e: [512, 216],
  });
});

test('a new card takes the first gap that fits, and goes below a full screen', () => {
  const cards = [cardAt('a', -24, 24), cardAt('b', -24, 408), ...unplaced({ c: MEDIUM, d: LARGE })];
  expect(getCorners(arrange(cards, wideGrid(700)))).toMatchObject({ c: [316, 216], d: [316, 600] });
});

test('cards keep to their own side on a wider screen', () => {
  const cards = [cardAt('left', 48, 96), cardAt('right', -48, 96)];
  expect(getCorners(arrange(cards, wideGrid(1920)))).toEqual({ left: [48, 96], right: [1512, 96] });
});

test('cards that do not fit a narrower screen move together, and the rest stay', () => {
  const cards = [
    cardAt('a', -24, 24, LARGE),
    cardAt('b', -408, 24, LARGE),
    cardAt('c', -984, 24, SMALL),
    cardAt('d', -1176, 24, SMALL),
    cardAt('e', -984, 216),
  ];
  expect(getCorners(arrange(cards, wideGrid(1024)))).toEqual({
    a: [640, 24],
    b: [256, 24],
    d: [24, 408],
    c: [216, 408],
    e: [24, 600],
  });
});

test('a card that nearly fits a narrower screen is narrowed, unless it is not resizable', () => {
  const cards = [cardAt('a', -960, 24), cardAt('fixed', -960, 408, MEDIUM, { resizable: false })];
  expect([...arrange(cards, LAPTOP).values()]).toMatchObject([
    { x: 24, y: 24, width: 296 },
    { x: 24, y: 408, width: 360 },
  ]);
});

test('of two stored places that overlap, the newer card moves just clear', () => {
  const cards = [cardAt('old', 240, 192), cardAt('new', 264, 288)];
  expect(getCorners(arrange(cards, LAPTOP))).toEqual({ old: [240, 192], new: [264, 384] });
});

test('new cards line up with columns that were given a size, as far as their limits allow', () => {
  const column = { width: 432, height: 696 };
  const cards = [
    ...[-48, -504, -960, -1416].map((x) => cardAt(`at ${x}`, x, 48, column)),
    createCard('stretched'),
    createCard('fixed', { resizable: false }),
    createCard('limited', { limits: { maxWidth: 400 } }),
    createCard('small', { limits: { defaultWidth: 168 } }),
  ];
  const boxes = arrange(cards, wideGrid(1896));
  expect(Object.fromEntries(boxes)).toMatchObject({
    stretched: { x: 1416, y: 768, width: 432 },
    fixed: { x: 1032, y: 768, width: 360 },
    limited: { x: 536, y: 768, width: 400 },
    small: { x: 312, y: 768, width: 168 },
  });
});

test('a new card keeps its default width below a card that has its own', () => {
  const above = createCard('above', { wide: { position: { x: 24, y: 24, fromRight: true } } });
  const cards = [above, createCard('new', { limits: { defaultWidth: 320 } })];
  expect(arrange(cards, LAPTOP).get('new')).toMatchObject({ x: 936, y: 216, width: 320 });
});

test("a phone follows the wide layout's reading order, and new cards come last", () => {
  const cards = [
    createCard('new'),
    cardAt('below', 24, 216),
    cardAt('right', -24, 24, SMALL),
    cardAt('left', 24, 24, SMALL),
  ];
  expect(getCorners(arrange(cards, PHONE))).toEqual({
    left: [24, 24],
    right: [216, 24],
    below: [24, 216],
    new: [24, 408],
  });
});

test.each([
  [390, [16, 24, 171], [203, 24, 171]],
  [360, [8, 24, 168], [184, 24, 168]],
  [320, [8, 24, 304], [8, 216, 304]],
])('at %i px, small cards share a row only if their minimum width allows', (width, ...expected) => {
  const grid = createGrid({ width, height: 700 });
  const cards = unplaced({ a: SMALL, b: SMALL });
  const drawn = cards.map((card) => toScreenBox(arrange(cards, grid).get(card.id), card, grid));
  expect(drawn.map(({ x, y, width }) => [x, y, width])).toEqual(expected);
});

test('whatever is stored, cards are on the screen, apart, and within their limits', () => {
  fc.assert(fc.property(anyArrangement, expectValid), RUNS);
});

test('adding a card moves no other', () => {
  fc.assert(
    fc.property(anyArrangement, ({ cards, grid, boxes }) => {
      const after = new Map(arrange([...cards, createCard('new')], grid));
      after.delete('new');
      expect(after).toEqual(boxes);
    }),
    RUNS,
  );
});
