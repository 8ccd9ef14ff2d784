import fc from 'fast-check';
import { expect } from 'vitest';
import { arrange } from '../../../src/desktop/cards/arrange.ts';
import { collides } from '../../../src/desktop/cards/geometry.ts';
import { createGrid, toScreenBox } from '../../../src/desktop/cards/grid.ts';

export const LAPTOP = createGrid({ width: 1280, height: 752 });
export const PHONE = createGrid({ width: 390, height: 796 });
export const wideGrid = (width) => createGrid({ width, height: 752 });

export const SMALL = { width: 168, height: 168 };
export const MEDIUM = { width: 360, height: 168 };
export const LARGE = { width: 360, height: 360 };

export function createCard(id, { limits = {}, movable = true, resizable = true, ...stored } = {}) {
  const size = { minWidth: 168, minHeight: 120, defaultWidth: 360, defaultHeight: 168, ...limits };
  return { id, widgetId: id, pageId: 'home', widget: { size, movable, resizable }, ...stored };
}

/** A card that keeps to the left, or with a negative `x` to the right. */
export const cardAt = (id, x, y, size = MEDIUM, more = {}) =>
  createCard(id, { wide: { position: { x: Math.abs(x), y, fromRight: x < 0 }, size }, ...more });

export const createArrangement = (cards, grid = LAPTOP) => ({ cards, grid, boxes: arrange(cards, grid) });

export const getCorners = (boxes) => Object.fromEntries([...boxes].map(([id, { x, y }]) => [id, [x, y]]));

/** Checks the boxes as they are drawn: all on the screen, none overlapping, and each within its limits. */
export function expectValid({ cards, grid, boxes }) {
  const drawn = cards.map((card) => toScreenBox(boxes.get(card.id), card, grid));
  const problems = drawn.flatMap((box, index) => {
    const { id, widget } = cards[index];
    const { minWidth, minHeight, maxWidth = Infinity, maxHeight = Infinity, defaultHeight } = widget.size;
    const checks = {
      overlaps: drawn.slice(0, index).some((other) => collides(box, other, 0)),
      'is off the screen': box.x < 0 || box.y < 0 || box.x + box.width > grid.screenWidth,
      'is too small': box.width < Math.min(minWidth, grid.screenWidth - 48) || box.height < minHeight,
      'is too large': box.width > maxWidth || box.height > maxHeight,
      'was resized': !widget.resizable && box.height !== defaultHeight,
    };
    return Object.keys(checks).flatMap((name) => (checks[name] ? `${id} ${name}` : []));
  });
  expect(problems).toEqual([]);
}

const between = (min, max) => fc.integer({ min, max });
const optional = (value) => fc.option(value, { nil: undefined, freq: 3 });
const mostlyTrue = fc.integer({ min: 0, max: 5 }).map(Boolean);

export const anySize = fc.oneof(
  fc.constantFrom(SMALL, MEDIUM, LARGE),
  fc.record({ width: between(50, 900), height: between(50, 700) }),
);
const anyPlacement = optional(
  fc.record({
    position: optional(fc.record({ x: between(-50, 1900), y: between(-50, 1200), fromRight: fc.boolean() })),
    size: optional(anySize),
  }),
);
const anyLimits = fc.constantFrom(
  {},
  { minWidth: 180, defaultWidth: 280, defaultHeight: 180 },
  { minWidth: 100, defaultWidth: 150, maxWidth: 200, maxHeight: 300 },
  { minWidth: 500, defaultWidth: 700, minHeight: 300, defaultHeight: 400 },
);
const anyCard = fc.record({
  wide: anyPlacement,
  narrow: anyPlacement,
  limits: anyLimits,
  movable: mostlyTrue,
  resizable: mostlyTrue,
});

/** Any page on any screen, including stored places that overlap or lie outside it. */
export const anyArrangement = fc
  .tuple(
    fc.array(anyCard, { minLength: 1, maxLength: 14, size: 'max' }),
    fc.oneof(fc.constantFrom(320, 360, 390, 599, 600, 1024, 1280, 1440, 1920), between(300, 2600)),
    between(300, 1200),
  )
  .map(([cards, width, height]) =>
    createArrangement(
      cards.map((card, index) => createCard(`card${index}`, card)),
      createGrid({ width, height }),
    ),
  );

export const RUNS = { seed: 15, numRuns: 400 };
