import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { arrange } from '../../../src/desktop/cards/arrange.ts';
import { overlaps } from '../../../src/desktop/cards/geometry.ts';
import { createCard, LAPTOP, PHONE } from './fixtures.ts';

const getCorners = (cards, screen = LAPTOP) =>
  cards.map(({ id }) => arrange(cards, screen).rects.get(id)).map(({ x, y }) => [x, y]);
const createCards = (count) => Array.from({ length: count }, (_, index) => createCard(`w${index}`));

describe('the rail', () => {
  test('runs down the right edge, then opens a column, then scrolls', () => {
    expect(getCorners(createCards(8))).toEqual([
      [896, 24],
      [896, 248],
      [896, 472],
      [512, 24],
      [512, 248],
      [512, 472],
      [128, 24],
      [128, 248],
    ]);
    expect(getCorners(createCards(11)).slice(9)).toEqual([
      [896, 696],
      [512, 696],
    ]);
  });

  test('puts two small cards in one row', () => {
    const size = { width: 168, height: 168 };
    expect(getCorners([createCard('a', { size }), createCard('b', { size }), createCard('c')])).toEqual([
      [1088, 24],
      [896, 24],
      [896, 216],
    ]);
  });

  test('goes around a floating card', () => {
    expect(getCorners([createCard('a'), createCard('b', { position: { x: 720, y: 48 } })])).toEqual([
      [896, 272],
      [720, 48],
    ]);
  });

  test('docks a card that may not move or resize, whatever was stored', () => {
    const stored = { position: { x: 48, y: 48 }, size: { width: 500, height: 500 } };
    const { rects } = arrange([createCard('a', { ...stored, movable: false, resizable: false })], LAPTOP);
    expect(rects.get('a')).toEqual({ x: 896, y: 24, width: 360, height: 200, floating: false });
  });

  test('clamps a stored size to limits that have since narrowed', () => {
    const card = createCard('a', { size: { width: 900, height: 10 }, limits: { maxWidth: 400 } });
    expect(arrange([card], LAPTOP).rects.get('a')).toMatchObject({ width: 400, height: 120 });
  });
});

describe('a smaller screen', () => {
  const offScreen = [
    createCard('a', { position: { x: 2400, y: 1200 } }),
    createCard('b', { position: { x: 1920, y: 1200 } }),
  ];

  test('moves an off-screen card into view, and docks one that would then overlap it', () => {
    const { rects } = arrange(offScreen, LAPTOP);
    expect(rects.get('a')).toMatchObject({ x: 912, y: 552, floating: true });
    expect(rects.get('b')).toMatchObject({ x: 896, y: 24, floating: false });
  });

  test('on a phone stacks every card at full width and its own height', () => {
    expect([...arrange(offScreen, PHONE).rects.values()]).toEqual([
      { x: 16, y: 24, width: 358, height: 200, floating: false },
      { x: 16, y: 248, width: 358, height: 200, floating: false },
    ]);
  });
});

test('on any screen, every card is reachable and no docked card is covered', () => {
  const between = (min, max) => fc.integer({ min, max });
  const storedCard = fc.record(
    {
      size: fc.record({ width: between(1, 2000), height: between(1, 2000) }),
      position: fc.record({ x: between(-5000, 5000), y: between(-5000, 5000) }),
    },
    { requiredKeys: [] },
  );
  const screens = fc.record({ width: between(200, 3000), height: between(100, 2000) });
  fc.assert(
    fc.property(fc.array(storedCard, { maxLength: 20 }), screens, (storedCards, screen) => {
      const cards = storedCards.map((stored, index) => createCard(`w${index}`, stored));
      const rects = [...arrange(cards, screen).rects.values()];
      expect(rects).toHaveLength(storedCards.length);
      for (const rect of rects) {
        expect(rect.x).toBeGreaterThanOrEqual(0);
        expect(rect.y).toBeGreaterThanOrEqual(24);
        expect(rect.x + rect.width).toBeLessThanOrEqual(screen.width);
        if (!rect.floating) expect(rects.filter((other) => overlaps(rect, other))).toEqual([rect]);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});
