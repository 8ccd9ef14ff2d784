import { clamp } from '../../common/math.ts';
import type { Box, Point, Size } from '../geometry.ts';
import { type Arrangement, arrange, type CardRect, RAIL_WIDTH } from './arrange.ts';
import type { CardChange } from './card-change.ts';
import { type CardWithWidget, clampSize, GAP, getCardSize, snapToGrid } from './geometry.ts';

/** One card and the layout around it: everything that is needed to compute the result of a gesture. */
export interface DragContext extends Arrangement {
  card: CardWithWidget;
  rect: CardRect;
  cards: readonly CardWithWidget[];
  screen: Size;
}

const SIZE_STEP = 8;

function getDistance(point: Point, box: Box): number {
  return Math.hypot(
    point.x - clamp(point.x, box.x, box.x + box.width),
    point.y - clamp(point.y, box.y, box.y + box.height),
  );
}

/** Returns a function that computes the change for a drop, from the pointer's position and the card's box. */
export function createDropResolver(context: DragContext): (pointer: Point, box: Box) => CardChange {
  const { card, cards, screen, rects, area, stacked } = context;
  const others = cards.filter(({ id }) => id !== card.id);
  // The layout is computed without the dragged card, so that making room for it cannot change the result.
  const docked = [...arrange(others, screen).rects].filter(([, rect]) => !rect.floating);
  const rail = [...rects.values()].filter((rect) => !rect.floating);

  return (pointer, box) => {
    const overRail =
      pointer.x >= screen.width - GAP - RAIL_WIDTH || rail.some((rect) => getDistance(pointer, rect) <= GAP);
    if (!overRail && !stacked && card.widget.movable) {
      return { id: card.id, set: { position: snapToGrid(box, area) }, order: { before: undefined } };
    }
    const distances = docked.map(([, rect]) => getDistance(pointer, rect));
    const nearest = distances.indexOf(Math.min(...distances));
    const neighbour = docked[nearest]?.[1];
    const after = neighbour && pointer.y > neighbour.y + neighbour.height / 2;
    return {
      id: card.id,
      set: stacked ? {} : { position: undefined },
      order: { before: docked[after ? nearest + 1 : nearest]?.[0] },
    };
  };
}

/** Resizes the card as close to `requested` as its size limits and the screen allow. */
export function resize({ card, rect, screen, area, stacked }: DragContext, requested: Size): CardChange {
  const room = rect.floating
    ? { width: area.width - rect.x, height: area.height - rect.y }
    : { width: screen.width - 2 * GAP, height: Number.POSITIVE_INFINITY };
  const ownSize = getCardSize(card);
  const getLength = (side: keyof Size): number =>
    requested[side] === rect[side]
      ? ownSize[side]
      : Math.min(Math.round(requested[side] / SIZE_STEP) * SIZE_STEP, room[side]);
  // The single-column layout sets its own width, so the width chosen for wide screens is preserved.
  const size = { width: stacked ? ownSize.width : getLength('width'), height: getLength('height') };
  return { id: card.id, set: { size: clampSize(size, card.widget) } };
}

/** Swaps a docked card with the one before it (-1) or after it (1), if there is one. */
export function reorderDocked({ card, rects }: DragContext, offset: number): CardChange | undefined {
  const docked = [...rects].filter(([, rect]) => !rect.floating).map(([id]) => id);
  const index = docked.indexOf(card.id);
  if (index < 0 || !docked[index + offset]) return undefined;
  return { id: card.id, set: {}, order: { before: docked[offset < 0 ? index - 1 : index + 2] } };
}

export function dock({ card }: DragContext): CardChange {
  return { id: card.id, set: { position: undefined }, order: { before: undefined } };
}

/** Floats a docked card beside the rail, if it may float. */
export function undock({ card, rect, rects, area, stacked }: DragContext): CardChange | undefined {
  if (stacked || !card.widget.movable) return undefined;
  const railLeft = Math.min(...[...rects.values()].filter((other) => !other.floating).map(({ x }) => x));
  const position = snapToGrid({ ...rect, x: railLeft - rect.width - 2 * GAP }, area);
  return { id: card.id, set: { position }, order: { before: undefined } };
}

/**
 * Moves a card by one arrow key press. Left takes it off the rail, and Right docks it at the screen's edge.
 */
export function moveByKey(context: DragContext, { x, y }: Point): CardChange | undefined {
  const { card, rect, area } = context;
  if (!rect.floating) {
    if (x < 0) return undock(context);
    return y === 0 ? undefined : reorderDocked(context, y);
  }
  const position = snapToGrid({ ...rect, x: rect.x + x * GAP, y: rect.y + y * GAP }, area);
  return x > 0 && position.x === rect.x ? dock(context) : { id: card.id, set: { position } };
}

/** Resizes a card by one arrow key press. */
export function resizeByKey(context: DragContext, { x, y }: Point): CardChange | undefined {
  const { card, rect } = context;
  if (!card.widget.resizable) return undefined;
  return resize(context, { width: rect.width + x * GAP, height: rect.height + y * GAP });
}
