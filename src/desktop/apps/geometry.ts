import { clamp } from '../../common/math.ts';
import type { Box, Size } from '../geometry.ts';

/** The sides that a resize moves: any of `n`, `s`, `e` and `w`. */
export type Edge = 'n' | 's' | 'e' | 'w' | 'ne' | 'nw' | 'se' | 'sw';

export const TITLE_HEIGHT = 40;
/** No window is smaller than its title bar needs, whatever its manifest says. */
const MIN_WINDOW_SIZE: Size = { width: 260, height: 120 };
const MARGIN = 12;
const CASCADE_STEP = 28;

/** Returns the minimum size of a window whose content needs `minWidth` by `minHeight`. */
export function getMinSize({ minWidth, minHeight }: { minWidth: number; minHeight: number }): Size {
  return {
    width: Math.max(minWidth, MIN_WINDOW_SIZE.width),
    height: Math.max(minHeight + TITLE_HEIGHT, MIN_WINDOW_SIZE.height),
  };
}

/** Returns the nearest box that is entirely inside `area`, even if that is smaller than `minSize`. */
export function fitInto(box: Box, minSize: Size, area: Size): Box {
  const width = Math.min(Math.max(box.width, minSize.width), area.width);
  const height = Math.min(Math.max(box.height, minSize.height), area.height);
  return { x: clamp(box.x, 0, area.width - width), y: clamp(box.y, 0, area.height - height), width, height };
}

/** Like `fitInto`, but the window may extend below the area as long as its title bar stays inside. */
export function keepReachable(box: Box, minSize: Size, area: Size): Box {
  return { ...fitInto(box, minSize, area), y: clamp(box.y, 0, Math.max(area.height - TITLE_HEIGHT, 0)) };
}

/** Returns where a window first opens: near the centre, and offset by the number of other open windows. */
export function getInitialBox(content: Size, minSize: Size, area: Size, openCount: number): Box {
  const width = Math.min(content.width, area.width - 2 * MARGIN);
  const height = Math.min(content.height + TITLE_HEIGHT, area.height - 2 * MARGIN);
  const step = (openCount % 6) * CASCADE_STEP;
  const x = Math.round((area.width - width) / 2.6) + step;
  const y = Math.round((area.height - height) / 2.6) + step;
  return fitInto({ x, y, width, height }, minSize, area);
}

/** Returns the box after an edge or corner is dragged. The opposite sides stay where they are. */
export function resizeBox(box: Box, edge: Edge, dx: number, dy: number, minSize: Size, area: Size): Box {
  const [x, width] = resizeAxis(
    box.x,
    box.width,
    dx,
    edge.includes('w'),
    edge.includes('e'),
    minSize.width,
    area.width,
  );
  const [y, height] = resizeAxis(
    box.y,
    box.height,
    dy,
    edge.includes('n'),
    edge.includes('s'),
    minSize.height,
    area.height,
  );
  return { x, y, width, height };
}

function resizeAxis(
  start: number,
  length: number,
  delta: number,
  movesStart: boolean,
  movesEnd: boolean,
  minSize: number,
  room: number,
): [start: number, length: number] {
  const minLength = Math.min(minSize, length);
  if (movesEnd) return [start, Math.min(Math.max(length + delta, minLength), Math.max(room - start, length))];
  if (!movesStart) return [start, length];
  const next = Math.min(Math.max(length - delta, minLength), start + length, room);
  return [start + length - next, next];
}
