import { describe, expect, test } from 'vitest';
import { preview } from '../../../src/desktop/cards/change.ts';
import { dropper, nudge, resize, stretch } from '../../../src/desktop/cards/moves.ts';
import { PRESETS, presetSize } from '../../../src/desktop/cards/presets.ts';
import { PHONE, situation, tile } from './tiles.ts';

const rail = [tile('a'), tile('b'), tile('c')];
const order = (tiles, change) =>
  preview(tiles, change)
    .map(({ id }) => id)
    .join('');
const drop = (at, x, y) => dropper(at)({ x, y }, { ...at.place, x: x - 180, y });
const [LEFT, RIGHT, UP, DOWN] = [
  { x: -1, y: 0 },
  { x: 1, y: 0 },
  { x: 0, y: -1 },
  { x: 0, y: 1 },
];

describe('a drop', () => {
  test('on the rail reorders', () => {
    expect(order(rail, drop(situation('a', rail), 1070, 20))).toBe('abc');
    expect(order(rail, drop(situation('a', rail), 1070, 200))).toBe('bac');
    expect(order(rail, drop(situation('a', rail), 1070, 740))).toBe('bca');
    expect(order(rail, drop(situation('c', rail), 1070, 30))).toBe('cab');
  });

  test('off the rail floats the card on the grid, and on the screen', () => {
    expect(drop(situation('a', rail), 401, 203).set).toEqual({ position: { x: 216, y: 192 } });
    expect(drop(situation('a', rail), -50, 2000).set).toEqual({ position: { x: 24, y: 552 } });
  });

  test('of a floating card on the rail docks it there', () => {
    const tiles = [tile('a'), tile('b'), tile('c', { position: { x: 48, y: 48 } })];
    const change = drop(situation('c', tiles), 1000, 240);
    expect(preview(tiles, change)[1]).toEqual({ ...tiles[2], position: undefined });
  });

  test('never floats a card that is not movable', () => {
    const tiles = [tile('a', { movable: false })];
    expect(drop(situation('a', tiles), 300, 300).set.position).toBeUndefined();
    expect(nudge(situation('a', tiles), LEFT)).toBeUndefined();
  });

  test('on a phone reorders, and keeps the place that a card has on a wide screen', () => {
    const tiles = [tile('a', { position: { x: 48, y: 48 } }), tile('b')];
    expect(preview(tiles, drop(situation('a', tiles, PHONE), 200, 400))).toEqual([tiles[1], tiles[0]]);
  });
});

describe('a resize', () => {
  test("stays within the manifest's bounds", () => {
    const at = situation('a', [tile('a', { limits: { maxWidth: 500, maxHeight: 301 } })]);
    expect(resize(at, { width: 9000, height: 9000 }).set.size).toEqual({ width: 500, height: 301 });
    expect(resize(at, { width: -5, height: 0 }).set.size).toEqual({ width: 160, height: 120 });
  });

  test("stops a floating card at the screen's edge", () => {
    const at = situation('a', [tile('a', { position: { x: 480, y: 240 } })]);
    expect(resize(at, { width: 9000, height: 9000 }).set.size).toEqual({ width: 800, height: 512 });
  });

  test('on a phone keeps the width that was chosen for a wide screen', () => {
    const at = situation('a', [tile('a', { size: { width: 600, height: 200 } })], PHONE);
    expect(resize(at, { width: 200, height: 320 }).set.size).toEqual({ width: 600, height: 320 });
  });

  test('is refused by a widget that is not resizable', () => {
    expect(stretch(situation('a', [tile('a', { resizable: false })]), DOWN)).toBeUndefined();
  });
});

describe('arrow keys', () => {
  test('reorder on the rail, up to its ends', () => {
    expect(order(rail, nudge(situation('b', rail), UP))).toBe('bac');
    expect(order(rail, nudge(situation('b', rail), DOWN))).toBe('acb');
    expect(nudge(situation('a', rail), UP)).toBeUndefined();
    expect(nudge(situation('c', rail), DOWN)).toBeUndefined();
  });

  test('float a card to the left, and dock it at the right edge', () => {
    expect(nudge(situation('a', rail), LEFT).set.position).toEqual({ x: 480, y: 24 });
    const at = (x) => situation('a', [tile('a', { position: { x, y: 48 } })]);
    expect(nudge(at(888), RIGHT).set.position).toEqual({ x: 912, y: 48 });
    expect(nudge(at(912), RIGHT).set).toStrictEqual({ position: undefined });
  });
});

test('presets are what a frame calls small, medium and large, within the bounds', () => {
  const sizes = (limits) =>
    PRESETS.map((preset) => Object.values(presetSize(preset, tile('a', { limits }).widget)));
  expect(sizes({})).toEqual([
    [168, 168],
    [360, 200],
    [360, 360],
  ]);
  expect(sizes({ minWidth: 240, maxWidth: 300, defaultWidth: 280, maxHeight: 300 })).toEqual([
    [240, 168],
    [280, 200],
    [300, 300],
  ]);
});
