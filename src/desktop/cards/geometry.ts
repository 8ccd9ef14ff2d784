import { clamp } from '../../common/math.ts';
import type { WidgetInfo } from '../../registry/types.ts';
import type { Card } from '../../store/types.ts';
import type { Box, Point, Size } from '../plane.ts';

/** A card with what its widget allows it. */
export interface Tile<Widget = Pick<WidgetInfo, 'size' | 'movable' | 'resizable'>> extends Card {
  widget: Widget;
}

/** The space between cards, and the grid that floating cards snap to. */
export const GAP = 24;

export function withinBounds({ width, height }: Size, { size }: Tile['widget']): Size {
  return {
    width: clamp(width, size.minWidth, size.maxWidth),
    height: clamp(height, size.minHeight, size.maxHeight),
  };
}

/** The size that a card has where there is room. An update may have narrowed its bounds since it was stored. */
export function sizeOf({ size, widget }: Tile): Size {
  const usual = { width: widget.size.defaultWidth, height: widget.size.defaultHeight };
  return withinBounds((widget.resizable && size) || usual, widget);
}

/** The grid point nearest to a box's corner at which the box lies inside `area`. */
export function snap({ x, y, width, height }: Box, area: Size): Point {
  const onGrid = (value: number, room: number): number =>
    GAP * clamp(Math.round(value / GAP), 1, Math.floor(room / GAP));
  return { x: onGrid(x, area.width - width), y: onGrid(y, area.height - height) };
}

export function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

export function bottomOf(boxes: Iterable<Box>): number {
  return Math.max(0, ...[...boxes].map((box) => box.y + box.height));
}
