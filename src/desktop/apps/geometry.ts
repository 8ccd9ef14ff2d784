import { clamp } from '../../common/math.ts';
import type { Box, Size } from '../plane.ts';

/** The sides that a resize moves: any of `n`, `s`, `e` and `w`. */
export type Edge = 'n' | 's' | 'e' | 'w' | 'ne' | 'nw' | 'se' | 'sw';

export const TITLE_HEIGHT = 40;
/** No window is smaller than its title bar needs, whatever its manifest says. */
const SMALLEST: Size = { width: 260, height: 120 };
const MARGIN = 12;
const CASCADE = 28;

/** The least size of a window whose page needs `minWidth` by `minHeight`. */
export function leastSize({ minWidth, minHeight }: { minWidth: number; minHeight: number }): Size {
  return {
    width: Math.max(minWidth, SMALLEST.width),
    height: Math.max(minHeight + TITLE_HEIGHT, SMALLEST.height),
  };
}

/** The nearest box that lies wholly inside `area`. The area wins over the least size. */
export function fitInto(box: Box, least: Size, area: Size): Box {
  const width = Math.min(Math.max(box.width, least.width), area.width);
  const height = Math.min(Math.max(box.height, least.height), area.height);
  return { x: clamp(box.x, 0, area.width - width), y: clamp(box.y, 0, area.height - height), width, height };
}

/** Like `fitInto`, but the window may hang below the area for as long as its title bar stays in it. */
export function keepReachable(box: Box, least: Size, area: Size): Box {
  return { ...fitInto(box, least, area), y: clamp(box.y, 0, Math.max(area.height - TITLE_HEIGHT, 0)) };
}

/** Where a window first opens: near the middle, and stepped aside from the `others` that are open. */
export function firstBox(page: Size, least: Size, area: Size, others: number): Box {
  const width = Math.min(page.width, area.width - 2 * MARGIN);
  const height = Math.min(page.height + TITLE_HEIGHT, area.height - 2 * MARGIN);
  const step = (others % 6) * CASCADE;
  const x = Math.round((area.width - width) / 2.6) + step;
  const y = Math.round((area.height - height) / 2.6) + step;
  return fitInto({ x, y, width, height }, least, area);
}

/** Drags an edge or corner. The opposite sides stay where they are. */
export function resized(box: Box, edge: Edge, dx: number, dy: number, least: Size, area: Size): Box {
  const [x, width] = stretch(
    box.x,
    box.width,
    dx,
    edge.includes('w'),
    edge.includes('e'),
    least.width,
    area.width,
  );
  const [y, height] = stretch(
    box.y,
    box.height,
    dy,
    edge.includes('n'),
    edge.includes('s'),
    least.height,
    area.height,
  );
  return { x, y, width, height };
}

function stretch(
  start: number,
  length: number,
  by: number,
  movesStart: boolean,
  movesEnd: boolean,
  least: number,
  room: number,
): [start: number, length: number] {
  const shortest = Math.min(least, length);
  if (movesEnd) return [start, Math.min(Math.max(length + by, shortest), Math.max(room - start, length))];
  if (!movesStart) return [start, length];
  const next = Math.min(Math.max(length - by, shortest), start + length, room);
  return [start + length - next, next];
}
