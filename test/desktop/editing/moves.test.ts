import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { arrange } from '../../../src/desktop/cards/arrange.ts';
import { collides } from '../../../src/desktop/cards/geometry.ts';
import {
  drop,
  getMoveContext,
  moveByKey,
  resize,
  resizeByKey,
  snap,
  tidy,
} from '../../../src/desktop/editing/moves.ts';
import { getPlacements } from '../../../src/desktop/editing/placements.ts';
import {
  anyArrangement,
  anySize,
  cardAt,
  createArrangement,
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
} from '../cards/fixtures.ts';

const [LEFT, RIGHT, UP, DOWN] = [
  { x: -1, y: 0 },
  { x: 1, y: 0 },
  { x: 0, y: -1 },
  { x: 0, y: 1 },
];
const select = (id, cards, grid = LAPTOP) => getMoveContext(createArrangement(cards, grid), id);
const dropAt = (context, x, y) => drop(context, snap(context, { x, y }));
const column = (...sizes) => sizes.map((size, index) => createCard('abcdef'[index], { wide: { size } }));

/** Returns the cards as they are stored after an edit. */
function store(arrangement, changed) {
  const placements = getPlacements(arrangement, changed);
  const { layout } = arrangement.grid;
  return arrangement.cards.map((card) => ({ ...card, [layout]: placements.get(card.id) ?? card[layout] }));
}

describe('dropping', () => {
  const full = [-24, -408, -792].flatMap((x, col) =>
    [24, 216, 408].map((y, row) => cardAt(`${'abc'[col]}${row}`, x, y)),
  );

  test('snaps to steps from the nearer side, or to the edge of another card', () => {
    const context = select('a', [cardAt('a', 24, 24), cardAt('b', 300, 500)]);
    expect(getCorners(dropAt(context, 101, 107))).toEqual({ a: [96, 96] });
    expect(getCorners(dropAt(context, 845, 107))).toEqual({ a: [848, 96] });
    expect(getCorners(dropAt(context, 292, 300))).toEqual({ a: [300, 308] });
  });

  test('a rough drop onto a card of a full screen swaps the two', () => {
    expect(getCorners(dropAt(select('a0', full), 128 + 40, 408 - 35))).toEqual({
      a0: [128, 408],
      c2: [896, 24],
    });
  });

  test('a drop that only grazes a card lands beside it', () => {
    const context = select('a', [cardAt('a', 24, 24), cardAt('b', 480, 240)]);
    expect(getCorners(dropAt(context, 144, 240))).toEqual({ a: [96, 240] });
  });

  test('on a phone, cards of different heights change places without leaving a gap', () => {
    const cards = column(MEDIUM, LARGE, MEDIUM, LARGE, LARGE, LARGE);
    expect(getCorners(dropAt(select('a', cards, PHONE), 30, 380))).toEqual({ a: [24, 408], b: [24, 24] });
    expect(getCorners(dropAt(select('c', cards, PHONE), 30, 230))).toEqual({ c: [24, 216], b: [24, 408] });
  });

  test('a card that is not movable only moves up and down, also when it gives way', () => {
    const cards = [cardAt('fixed', -24, 24, MEDIUM, { movable: false }), cardAt('b', -408, 24)];
    expect(getCorners(dropAt(select('fixed', cards), 100, 312))).toEqual({ fixed: [896, 312] });
    expect(getCorners(dropAt(select('b', cards), 896, 24))).toEqual({ b: [896, 24], fixed: [896, 216] });
  });
});

test('an arrow key moves a card one step, or past the card that it touches', () => {
  const context = select('a', column(MEDIUM, LARGE));
  expect(getCorners(moveByKey(context, LEFT))).toEqual({ a: [872, 24] });
  expect(getCorners(moveByKey(context, DOWN))).toEqual({ a: [896, 408], b: [896, 24] });
  expect([moveByKey(context, UP), moveByKey(context, RIGHT)]).toEqual([undefined, undefined]);
});

test('a card grows away from its side of the screen, and pushes the card below', () => {
  const cards = [cardAt('a', -24, 24, SMALL), cardAt('b', -24, 216)];
  expect(getCorners(resize(select('a', cards), LARGE))).toEqual({ a: [896, 24], b: [896, 408] });
});

test('tidying closes the gaps', () => {
  const cards = [cardAt('a', 48, 480), cardAt('b', -24, 240), cardAt('c', -72, 480)];
  expect(getCorners(tidy(createArrangement(cards)))).toEqual({ b: [896, 24], c: [896, 216], a: [896, 408] });
});

test('tidying leaves cards that lie as they were added', () => {
  const arrangement = createArrangement(column(LARGE, LARGE, LARGE, LARGE, SMALL));
  expect(tidy(arrangement)).toEqual(arrangement.boxes);
});

describe('what is stored', () => {
  test('a card keeps to the side of its neighbours, or else to the nearer side', () => {
    const cards = [cardAt('a', -24, 24), cardAt('b', -408, 24), cardAt('c', -24, 408)];
    const context = select('c', cards);
    const getPosition = (x, y) => getPlacements(context, dropAt(context, x, y)).get('c').position;
    expect(getPosition(128, 24)).toEqual({ x: 792, y: 24, fromRight: true });
    expect(getPosition(72, 408)).toEqual({ x: 72, y: 408 });
  });

  test('an edit on a narrower screen leaves the places of cards that do not fit it', () => {
    const cards = [cardAt('a', -24, 24), cardAt('far', -1200, 24)];
    const context = select('a', cards, wideGrid(1024));
    expect([...getPlacements(context, dropAt(context, 640, 408)).keys()]).toEqual(['a']);
  });

  test('once a phone is arranged, the wide layout no longer affects it', () => {
    const context = select('a', column(MEDIUM, MEDIUM, SMALL), PHONE);
    const stored = store(context, moveByKey(context, DOWN));
    const rearranged = stored.map((card) => ({ ...card, wide: { position: { x: 24, y: 24 }, size: LARGE } }));
    expect(arrange(rearranged, PHONE)).toEqual(arrange(stored, PHONE));
  });
});

describe('on any page and screen', () => {
  const anyPoint = fc.record({
    x: fc.integer({ min: -300, max: 2600 }),
    y: fc.integer({ min: -99, max: 1500 }),
  });
  const anyDirection = fc.constantFrom(LEFT, RIGHT, UP, DOWN);
  const anyEdit = fc.oneof(
    anyPoint.map((point) => (context) => drop(context, snap(context, point))),
    anySize.map((size) => (context) => resize(context, size)),
    anyDirection.map((direction) => (context) => moveByKey(context, direction) ?? new Map()),
    anyDirection.map((direction) => (context) => resizeByKey(context, direction)),
  );
  const anyContext = fc
    .tuple(anyArrangement, fc.nat())
    .map(([page, index]) => getMoveContext(page, page.cards[index % page.cards.length].id));

  test('an edit is stored exactly as it was previewed, with no overlap', () => {
    fc.assert(
      fc.property(
        anyContext,
        fc.oneof({ weight: 5, arbitrary: anyEdit }, fc.constant(tidy)),
        (context, edit) => {
          const changed = edit(context);
          const after = createArrangement(store(context, changed), context.grid);
          expect(after.boxes).toEqual(new Map([...context.boxes, ...changed]));
          expectValid(after);
        },
      ),
      RUNS,
    );
  });

  test('a card gives way only to a card that takes its place, and keeps its size', () => {
    fc.assert(
      fc.property(anyContext, anyEdit, (context, edit) => {
        const changed = edit(context);
        for (const [id, { width, height }] of changed) {
          if (id === context.card.id) continue;
          const before = context.boxes.get(id);
          expect(before).toMatchObject({ width, height });
          expect([...changed].some(([other, box]) => other !== id && collides(box, before))).toBe(true);
        }
      }),
      RUNS,
    );
  });

  test('tidying a second time changes nothing', () => {
    fc.assert(
      fc.property(anyContext, (context) => {
        const boxes = tidy(context);
        expect(tidy({ ...context, boxes })).toEqual(boxes);
      }),
      RUNS,
    );
  });

  test('removing a card moves no other', () => {
    fc.assert(
      fc.property(anyContext, ({ cards, card, boxes, grid }) => {
        const rest = { cards: cards.filter((other) => other !== card), boxes, grid };
        const after = arrange(store(rest, new Map()), grid);
        expect(after).toEqual(new Map([...boxes].filter(([id]) => id !== card.id)));
      }),
      RUNS,
    );
  });
});
