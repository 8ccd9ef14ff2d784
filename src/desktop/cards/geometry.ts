import { clamp } from '../../common/math.ts';
import type { WidgetInfo } from '../../registry/types.ts';
import type { Card } from '../../store/types.ts';
import type { Box, Size } from '../geometry.ts';

/** A stored card together with its widget. Layout needs only the widget's size limits and flags. */
export interface CardWithWidget<Widget = Pick<WidgetInfo, 'size' | 'movable' | 'resizable'>> extends Card {
  widget: Widget;
}

/** Cards' boxes, by card id. */
export type Boxes = ReadonlyMap<string, Box>;

/** The space between cards, and the step that they snap to. */
export const GAP = 24;

/** How much wider than its default a card is made to fill a column. */
export const MAX_STRETCH = 4 / 3;

export function clampSize({ width, height }: Size, { size }: CardWithWidget['widget']): Size {
  return {
    width: clamp(width, size.minWidth, size.maxWidth),
    height: clamp(height, size.minHeight, size.maxHeight),
  };
}

/** Returns whether two boxes overlap, or are less than `gap` apart. */
export function collides(a: Box, b: Box, gap = GAP): boolean {
  return (
    a.x < b.x + b.width + gap &&
    b.x < a.x + a.width + gap &&
    a.y < b.y + b.height + gap &&
    b.y < a.y + a.height + gap
  );
}

export function areNeighbours(a: Box, b: Box): boolean {
  return collides(a, b, 2 * GAP);
}

export function getBottom(boxes: Iterable<Box>): number {
  return Math.max(0, ...[...boxes].map((box) => box.y + box.height));
}

export function compareReadingOrder(a: Box, b: Box): number {
  return a.y - b.y || a.x - b.x;
}
