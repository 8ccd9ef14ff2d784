import { describe, expect, test } from 'vitest';
import { previewChange } from '../../../src/desktop/cards/card-change.ts';
import { createDropResolver, moveByKey, resize, resizeByKey } from '../../../src/desktop/cards/moves.ts';
import { getPresetSize, PRESETS } from '../../../src/desktop/cards/presets.ts';
import { createCard, createDragContext, PHONE } from './fixtures.ts';

const rail = [createCard('a'), createCard('b'), createCard('c')];
const getOrder = (cards, change) =>
  previewChange(cards, change)
    .map(({ id }) => id)
    .join('');
const drop = (context, x, y) => createDropResolver(context)({ x, y }, { ...context.rect, x: x - 180, y });
const [LEFT, RIGHT, UP, DOWN] = [
  { x: -1, y: 0 },
  { x: 1, y: 0 },
  { x: 0, y: -1 },
  { x: 0, y: 1 },
];

describe('a drop', () => {
  test('on the rail reorders', () => {
    expect(getOrder(rail, drop(createDragContext('a', rail), 1070, 20))).toBe('abc');
    expect(getOrder(rail, drop(createDragContext('a', rail), 1070, 200))).toBe('bac');
    expect(getOrder(rail, drop(createDragContext('a', rail), 1070, 740))).toBe('bca');
    expect(getOrder(rail, drop(createDragContext('c', rail), 1070, 30))).toBe('cab');
  });

  test('off the rail floats the card on the grid, and on the screen', () => {
    expect(drop(createDragContext('a', rail), 401, 203).set).toEqual({ position: { x: 216, y: 192 } });
    expect(drop(createDragContext('a', rail), -50, 2000).set).toEqual({ position: { x: 24, y: 552 } });
  });

  test('of a floating card on the rail docks it there', () => {
    const cards = [createCard('a'), createCard('b'), createCard('c', { position: { x: 48, y: 48 } })];
    const change = drop(createDragContext('c', cards), 1000, 240);
    expect(previewChange(cards, change)[1]).toEqual({ ...cards[2], position: undefined });
  });

  test('never floats a card that is not movable', () => {
    const cards = [createCard('a', { movable: false })];
    expect(drop(createDragContext('a', cards), 300, 300).set.position).toBeUndefined();
    expect(moveByKey(createDragContext('a', cards), LEFT)).toBeUndefined();
  });

  test('on a phone reorders, and keeps the position that a card has on a wide screen', () => {
    const cards = [createCard('a', { position: { x: 48, y: 48 } }), createCard('b')];
    expect(previewChange(cards, drop(createDragContext('a', cards, PHONE), 200, 400))).toEqual([
      cards[1],
      cards[0],
    ]);
  });
});

describe('a resize', () => {
  test("stays within the manifest's bounds", () => {
    const context = createDragContext('a', [createCard('a', { limits: { maxWidth: 500, maxHeight: 301 } })]);
    expect(resize(context, { width: 9000, height: 9000 }).set.size).toEqual({ width: 500, height: 301 });
    expect(resize(context, { width: -5, height: 0 }).set.size).toEqual({ width: 160, height: 120 });
  });

  test("stops a floating card at the screen's edge", () => {
    const context = createDragContext('a', [createCard('a', { position: { x: 480, y: 240 } })]);
    expect(resize(context, { width: 9000, height: 9000 }).set.size).toEqual({ width: 800, height: 512 });
  });

  test('on a phone keeps the width that was chosen for a wide screen', () => {
    const context = createDragContext('a', [createCard('a', { size: { width: 600, height: 200 } })], PHONE);
    expect(resize(context, { width: 200, height: 320 }).set.size).toEqual({ width: 600, height: 320 });
  });

  test('does nothing to a widget that is not resizable', () => {
    expect(
      resizeByKey(createDragContext('a', [createCard('a', { resizable: false })]), DOWN),
    ).toBeUndefined();
  });
});

describe('arrow keys', () => {
  test('reorder on the rail, up to its ends', () => {
    expect(getOrder(rail, moveByKey(createDragContext('b', rail), UP))).toBe('bac');
    expect(getOrder(rail, moveByKey(createDragContext('b', rail), DOWN))).toBe('acb');
    expect(moveByKey(createDragContext('a', rail), UP)).toBeUndefined();
    expect(moveByKey(createDragContext('c', rail), DOWN)).toBeUndefined();
  });

  test('float a card to the left, and dock it at the right edge', () => {
    expect(moveByKey(createDragContext('a', rail), LEFT).set.position).toEqual({ x: 480, y: 24 });
    const floatingAt = (x) => createDragContext('a', [createCard('a', { position: { x, y: 48 } })]);
    expect(moveByKey(floatingAt(888), RIGHT).set.position).toEqual({ x: 912, y: 48 });
    expect(moveByKey(floatingAt(912), RIGHT).set).toStrictEqual({ position: undefined });
  });
});

test("presets match the frame's small, medium and large, within the widget's limits", () => {
  const getSizes = (limits) =>
    PRESETS.map((preset) => Object.values(getPresetSize(preset, createCard('a', { limits }).widget)));
  expect(getSizes({})).toEqual([
    [168, 168],
    [360, 200],
    [360, 360],
  ]);
  expect(getSizes({ minWidth: 240, maxWidth: 300, defaultWidth: 280, maxHeight: 300 })).toEqual([
    [240, 168],
    [280, 200],
    [300, 300],
  ]);
});
