import { clamp } from '../../common/math.ts';
import type { WidgetInfo } from '../../registry/types.ts';
import type { Card, Placement } from '../../store/types.ts';
import type { Box, Point, Size } from '../geometry.ts';

/** A stored card together with its widget. Layout needs only the widget's size limits and flags. */
export interface CardWithWidget<Widget = Pick<WidgetInfo, 'size' | 'movable' | 'resizable'>>
  extends Card,
    Placement {
  widget: Widget;
}

/** The space between cards, and the grid that floating cards snap to. */
export const GAP = 24;

export function clampSize({ width, height }: Size, { size }: CardWithWidget['widget']): Size {
  return {
    width: clamp(width, size.minWidth, size.maxWidth),
    height: clamp(height, size.minHeight, size.maxHeight),
  };
}

/**
 * Returns a card's size when there is enough room. An update may have narrowed its limits since the size was
 * stored.
 */
export function getCardSize({ size, widget }: CardWithWidget): Size {
  const defaultSize = { width: widget.size.defaultWidth, height: widget.size.defaultHeight };
  return clampSize((widget.resizable && size) || defaultSize, widget);
}

/** Returns the nearest grid position at which the box is inside `area`. */
export function snapToGrid({ x, y, width, height }: Box, area: Size): Point {
  const snapAxis = (value: number, room: number): number =>
    GAP * clamp(Math.round(value / GAP), 1, Math.floor(room / GAP));
  return { x: snapAxis(x, area.width - width), y: snapAxis(y, area.height - height) };
}

export function overlaps(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

export function getBottom(boxes: Iterable<Box>): number {
  return Math.max(0, ...[...boxes].map((box) => box.y + box.height));
}
