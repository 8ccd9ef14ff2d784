import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { arrange } from '../../../src/desktop/cards/arrange.ts';
import { overlap } from '../../../src/desktop/cards/geometry.ts';
import { LAPTOP, PHONE, tile } from './tiles.ts';

const corners = (tiles, screen = LAPTOP) =>
  tiles.map(({ id }) => arrange(tiles, screen).places.get(id)).map(({ x, y }) => [x, y]);
const many = (count) => Array.from({ length: count }, (_, index) => tile(`w${index}`));

describe('the rail', () => {
  test('runs down the right edge, then opens a column, then scrolls', () => {
    expect(corners(many(8))).toEqual([
      [896, 24],
      [896, 248],
      [896, 472],
      [512, 24],
      [512, 248],
      [512, 472],
      [128, 24],
      [128, 248],
    ]);
    expect(corners(many(11)).slice(9)).toEqual([
      [896, 696],
      [512, 696],
    ]);
  });

  test('puts two small cards in one row', () => {
    const size = { width: 168, height: 168 };
    expect(corners([tile('a', { size }), tile('b', { size }), tile('c')])).toEqual([
      [1088, 24],
      [896, 24],
      [896, 216],
    ]);
  });

  test('goes around a floating card', () => {
    expect(corners([tile('a'), tile('b', { position: { x: 720, y: 48 } })])).toEqual([
      [896, 272],
      [720, 48],
    ]);
  });

  test('keeps a card that may not move or resize, whatever was stored', () => {
    const stored = { position: { x: 48, y: 48 }, size: { width: 500, height: 500 } };
    const { places } = arrange([tile('a', { ...stored, movable: false, resizable: false })], LAPTOP);
    expect(places.get('a')).toEqual({ x: 896, y: 24, width: 360, height: 200, floating: false });
  });

  test('holds a stored size within bounds that have since narrowed', () => {
    const card = tile('a', { size: { width: 900, height: 10 }, limits: { maxWidth: 400 } });
    expect(arrange([card], LAPTOP).places.get('a')).toMatchObject({ width: 400, height: 120 });
  });
});

describe('a smaller screen', () => {
  const far = [tile('a', { position: { x: 2400, y: 1200 } }), tile('b', { position: { x: 1920, y: 1200 } })];

  test('pulls a far card in, and leaves to the rail one that would hide it', () => {
    const { places } = arrange(far, LAPTOP);
    expect(places.get('a')).toMatchObject({ x: 912, y: 552, floating: true });
    expect(places.get('b')).toMatchObject({ x: 896, y: 24, floating: false });
  });

  test('on a phone stacks every card at full width and its own height', () => {
    expect([...arrange(far, PHONE).places.values()]).toEqual([
      { x: 16, y: 24, width: 358, height: 200, floating: false },
      { x: 16, y: 248, width: 358, height: 200, floating: false },
    ]);
  });
});

test('on any screen, every card is within reach and no docked card is covered', () => {
  const between = (min, max) => fc.integer({ min, max });
  const card = fc.record(
    {
      size: fc.record({ width: between(1, 2000), height: between(1, 2000) }),
      position: fc.record({ x: between(-5000, 5000), y: between(-5000, 5000) }),
    },
    { requiredKeys: [] },
  );
  const screens = fc.record({ width: between(200, 3000), height: between(100, 2000) });
  fc.assert(
    fc.property(fc.array(card, { maxLength: 20 }), screens, (cards, screen) => {
      const tiles = cards.map((stored, index) => tile(`w${index}`, stored));
      const places = [...arrange(tiles, screen).places.values()];
      expect(places).toHaveLength(cards.length);
      for (const place of places) {
        expect(place.x).toBeGreaterThanOrEqual(0);
        expect(place.y).toBeGreaterThanOrEqual(24);
        expect(place.x + place.width).toBeLessThanOrEqual(screen.width);
        if (!place.floating) expect(places.filter((other) => overlap(place, other))).toEqual([place]);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});
