import { clamp } from '../../common/math.ts';
import type { Box, Point, Size } from '../geometry.ts';
import { compareReadingOrder, GAP } from './geometry.ts';
import { type Grid, LARGE_WIDTH } from './grid.ts';

/**
 * Returns free places for `wanted` at each of `xs`: one in every vertical gap, as near to `wanted.y` as the gap
 * allows. There is always room below the last card.
 */
function listFreePlaces(wanted: Box, xs: number[], taken: readonly Box[], grid: Grid): Box[] {
  const { width, height } = wanted;
  const obstacles = taken.toSorted(compareReadingOrder);
  const places: Box[] = [];
  for (const x of new Set(xs.map((x) => clamp(x, GAP, grid.width - GAP - width)))) {
    let top = GAP;
    for (const other of obstacles) {
      if (other.x >= x + width + GAP || x >= other.x + other.width + GAP) continue;
      const lowest = other.y - GAP - height;
      if (lowest >= top) places.push({ x, y: clamp(wanted.y, top, lowest), width, height });
      top = Math.max(top, other.y + other.height + GAP);
    }
    places.push({ x, y: Math.max(top, wanted.y), width, height });
  }
  return places;
}

export function getDistance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** Returns the free place with the lowest `getCost`, which by default is the distance from `wanted`. */
export function findNearestPlace(
  wanted: Box,
  taken: readonly Box[],
  grid: Grid,
  getCost = (place: Box): number => getDistance(place, wanted),
): Box {
  const edges = taken.flatMap(({ x, width }) => [x - GAP - wanted.width, x + width + GAP]);
  return listFreePlaces(wanted, [wanted.x, ...edges], taken, grid).reduce((best, place) =>
    getCost(place) < getCost(best) ? place : best,
  );
}

/**
 * Orders places as new cards fill them. A wide screen fills in columns from the right, in which two small cards
 * share a row, and then in rows below the screen. A phone fills in reading order.
 */
export function compareFillOrder(a: Box, b: Box, grid: Grid): number {
  if (grid.layout === 'narrow') return compareReadingOrder(a, b);
  const getColumn = (x: number): number => Math.floor((grid.width - GAP - x) / (LARGE_WIDTH + GAP));
  const getRank = ({ x, y, width, height }: Box): number => {
    if (y > GAP && y + height > grid.height) return grid.width;
    // A place that lies across two columns comes after those inside the second.
    return getColumn(x) + (getColumn(x) === getColumn(x + width) ? 0 : 0.5);
  };
  return getRank(a) - getRank(b) || a.y - b.y || b.x - a.x;
}

/** Returns the place where a new card of this size goes. */
export function findFirstPlace(size: Size, taken: readonly Box[], grid: Grid): Box {
  const xs = [grid.width, ...taken.map(({ x }) => x - GAP - size.width)];
  if (grid.layout === 'narrow') xs.push(GAP);
  return listFreePlaces({ x: 0, y: 0, ...size }, xs, taken, grid).reduce((best, place) =>
    compareFillOrder(place, best, grid) < 0 ? place : best,
  );
}
