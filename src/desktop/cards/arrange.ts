import type { Placement } from '../../store/types.ts';
import type { Box } from '../geometry.ts';
import { findFirstPlace, findNearestPlace } from './free-places.ts';
import {
  areNeighbours,
  type Boxes,
  type CardWithWidget,
  clampSize,
  collides,
  compareReadingOrder,
  GAP,
  getBottom,
  MAX_STRETCH,
} from './geometry.ts';
import { createGrid, type Grid, getCardSize, getChosenSize, SMALL_WIDTH } from './grid.ts';

/** One page's cards, and where each lies on a grid. */
export interface Arrangement<Item extends CardWithWidget = CardWithWidget> {
  cards: readonly Item[];
  grid: Grid;
  boxes: Boxes;
}

/** A card keeps its stored place while it is at least this far from other cards and from the screen's edges. */
const MIN_GAP = 8;
/** A card would rather move than be shown at less than this share of its width. */
const MIN_WIDTH_SHARE = 0.6;
/** On a grid this wide, the cards that keep to the left all come before those that keep to the right. */
const WIDEST_GRID = createGrid({ width: 100_000, height: 0 });

/**
 * Returns where each card lies, with no overlap. A card is in its stored place if that is free on this grid, and
 * otherwise as near to it as possible. The older of two cards keeps its place. Unplaced cards come last.
 */
export function arrange(cards: readonly CardWithWidget[], grid: Grid): Boxes {
  const boxes = new Map<string, Box>();
  const displaced = new Map<string, Box>();
  const taken: Box[] = [];
  for (const card of cards) {
    const stored = getStoredBox(card, grid);
    if (!stored) continue;
    const box = fitIntoGrid(stored, card, grid);
    if (box && !taken.some((other) => collides(box, other, MIN_GAP))) {
      boxes.set(card.id, box);
      taken.push(box);
    } else displaced.set(card.id, stored);
  }

  for (const group of groupNeighbours(displaced, grid)) {
    const bounds = getBounds([...group.values()]);
    const { x, y } = findNearestPlace(bounds, [...boxes.values()], grid);
    for (const [id, box] of group)
      boxes.set(id, { ...box, x: box.x + x - bounds.x, y: box.y + y - bounds.y });
  }

  const unplaced = cards.filter(({ id }) => !boxes.has(id));
  for (const card of grid.layout === 'narrow' ? sortAsOnWideScreen(unplaced) : unplaced) {
    const place = findFirstPlace(getCardSize(card, grid), [...boxes.values()], grid);
    boxes.set(card.id, grid.layout === 'wide' ? alignWithColumn(card, place, cards, boxes) : place);
  }
  return boxes;
}

/**
 * A new card lines up with the card above it, if that one has been given a size. It takes the same width if it has
 * no size of its own and is only a little narrower.
 */
function alignWithColumn(
  card: CardWithWidget,
  place: Box,
  cards: readonly CardWithWidget[],
  boxes: Boxes,
): Box {
  const centre = place.x + place.width / 2;
  for (const { id, wide } of cards) {
    const above = wide?.position && wide.size && boxes.get(id);
    if (!above || above.y + above.height + GAP !== place.y) continue;
    if (centre < above.x || centre > above.x + above.width || above.width < place.width) continue;
    const canStretch = card.widget.resizable && !card.wide?.size && above.width <= place.width * MAX_STRETCH;
    const { width } = canStretch ? clampSize(above, card.widget) : place;
    const aligned = { ...place, x: above.x + above.width - width, width };
    if (![...boxes.values()].some((other) => collides(aligned, other))) return aligned;
  }
  return place;
}

/** Returns what to store so that a card lies at `box`. A phone also keeps its own copy of the size. */
export function toPlacement(card: CardWithWidget, box: Box, grid: Grid, fromRight: boolean): Placement {
  const { x, y, width, height } = box;
  const [usual, chosen] = [getCardSize(card, grid), getChosenSize(card, grid)];
  // A card that is wider than this screen keeps its width for larger ones.
  const size = { width: width === usual.width ? chosen.width : width, height };
  if (grid.layout === 'narrow') return { position: { x, y }, size };
  const position = fromRight ? { x: grid.width - x - width, y, fromRight } : { x, y };
  const isResized = width !== usual.width || height !== usual.height;
  return { ...card.wide, position, ...(isResized && { size }) };
}

function getStoredBox(card: CardWithWidget, grid: Grid): Box | undefined {
  const position = card[grid.layout]?.position;
  if (!position) return undefined;
  const size = getCardSize(card, grid);
  const x = position.fromRight ? grid.width - position.x - size.width : position.x;
  if (grid.layout === 'wide') return { x, y: position.y, ...size };
  const isInSecondColumn = x > SMALL_WIDTH && size.width === SMALL_WIDTH;
  return { x: isInSecondColumn ? SMALL_WIDTH + 2 * GAP : GAP, y: position.y, ...size };
}

/** Returns the box if it is on the grid. One that reaches a little past a side is narrowed, if its card allows. */
function fitIntoGrid(box: Box, { widget }: CardWithWidget, grid: Grid): Box | undefined {
  if (box.y < MIN_GAP) return undefined;
  if (box.x >= MIN_GAP && box.x + box.width <= grid.width - MIN_GAP) return box;
  const x = Math.max(box.x, GAP);
  const width = Math.min(box.x + box.width, grid.width - GAP) - x;
  const minWidth = Math.max(widget.size.minWidth, box.width * MIN_WIDTH_SHARE);
  return widget.resizable && width >= minWidth ? { ...box, x, width } : undefined;
}

/** Groups the cards that lie side by side, so that each group can move as one, as long as it fits the grid. */
function groupNeighbours(boxes: Boxes, grid: Grid): Boxes[] {
  const remaining = new Map([...boxes].sort(([, a], [, b]) => compareReadingOrder(a, b)));
  const groups: Boxes[] = [];
  for (const first of remaining) {
    const group = new Map([first]);
    for (const [memberId, member] of group) {
      remaining.delete(memberId);
      for (const [id, box] of remaining) {
        if (!areNeighbours(member, box)) continue;
        const members = [...group.values()];
        const fits = getBounds([...members, box]).width <= grid.width - 2 * GAP;
        if (fits && !members.some((other) => collides(box, other, MIN_GAP))) group.set(id, box);
      }
    }
    groups.push(group);
  }
  return groups;
}

function getBounds(boxes: Box[]): Box {
  const x = Math.min(...boxes.map((box) => box.x));
  const y = Math.min(...boxes.map((box) => box.y));
  return {
    x,
    y,
    width: Math.max(...boxes.map((box) => box.x + box.width)) - x,
    height: getBottom(boxes) - y,
  };
}

/** Sorts cards into the wide layout's reading order. Those that have no place there come last. */
function sortAsOnWideScreen(cards: CardWithWidget[]): CardWithWidget[] {
  return cards.toSorted((first, second) => {
    const [a, b] = [getStoredBox(first, WIDEST_GRID), getStoredBox(second, WIDEST_GRID)];
    return a && b ? compareReadingOrder(a, b) : Number(!a) - Number(!b);
  });
}
