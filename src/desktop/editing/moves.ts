import type { Arrangement } from '../cards/arrange.ts';
import { compareFillOrder, findFirstPlace, findNearestPlace, getDistance } from '../cards/free-places.ts';
import { type Boxes, type CardWithWidget, collides, GAP, getBottom } from '../cards/geometry.ts';
import { type Grid, getCardSize, SMALL_WIDTH } from '../cards/grid.ts';
import type { Box, Point, Size } from '../geometry.ts';
import { getCheapest, planPlacement } from './give-way.ts';

/** One card and the page around it. Each function here returns the new boxes of the cards that change. */
export interface MoveContext<Item extends CardWithWidget = CardWithWidget> extends Arrangement<Item> {
  card: Item;
  box: Box;
}

/** A card that is dropped onto others lines up with them, or avoids them, if that is no further than this. */
const ALIGN_DISTANCE = 96;
/** The distance between a phone's two columns. */
const COLUMN_STEP = SMALL_WIDTH + GAP;

export function getMoveContext<Item extends CardWithWidget>(
  arrangement: Arrangement<Item>,
  id: string,
): MoveContext<Item> | undefined {
  const card = arrangement.cards.find((other) => other.id === id);
  const box = arrangement.boxes.get(id);
  return card && box && { ...arrangement, card, box };
}

export function roundToStep(value: number): number {
  return Math.round(value / GAP) * GAP;
}

function getOthers({ boxes, box }: Pick<MoveContext, 'boxes' | 'box'>): Box[] {
  return [...boxes.values()].filter((other) => other !== box);
}

/** Returns the nearest box that is on the grid. A card that is not movable keeps its column. */
function constrain({ card, box, grid }: MoveContext, wanted: Box): Box {
  const keepsColumn = !card.widget.movable && wanted.width === box.width;
  return findNearestPlace(keepsColumn ? { ...wanted, x: box.x } : wanted, [], grid);
}

/** Snaps a dragged card's corner to the edges of other cards, or else to steps from the nearer side. */
export function snap(context: MoveContext, point: Point): Box {
  const { box, boxes, grid } = context;
  const snapAxis = (axis: keyof Point, side: keyof Size): number | undefined =>
    [...boxes.values()]
      .flatMap((other) => {
        const [start, end] = [other[axis], other[axis] + other[side]];
        return other === box ? start : [start, end - box[side], end + GAP, start - GAP - box[side]];
      })
      .filter((edge) => Math.abs(edge - point[axis]) <= GAP / 2)
      .sort((a, b) => Math.abs(a - point[axis]) - Math.abs(b - point[axis]))[0];
  const maxX = grid.width - box.width;
  const stepX = point.x < maxX / 2 ? roundToStep(point.x) : maxX - roundToStep(maxX - point.x);
  const columnX = GAP + COLUMN_STEP * Math.round((point.x - GAP) / COLUMN_STEP);
  const maxY = Math.max(getBottom(boxes.values()) + GAP, roundToStep(grid.height));
  return constrain(context, {
    ...box,
    x: grid.layout === 'narrow' ? columnX : (snapAxis('x', 'width') ?? stepX),
    y: Math.min(snapAxis('y', 'height') ?? roundToStep(point.y), maxY),
  });
}

/** Drops a card at a snapped place. A rough drop onto another card swaps the two cleanly. */
export function drop(context: MoveContext, target: Box): Boxes {
  const { card, grid } = context;
  const others = getOthers(context);
  const aligned = others
    .filter((other) => collides(other, target))
    .flatMap(({ x, y, width, height }) =>
      [x, x + width - target.width].flatMap((left) =>
        [y, y + height - target.height].map((top) => ({ ...target, x: left, y: top })),
      ),
    );
  const places = [target, findNearestPlace(target, others, grid), ...aligned]
    .map((place) => constrain(context, place))
    .filter((place) => getDistance(place, target) <= ALIGN_DISTANCE);
  const distinct = new Map(places.map((place) => [`${place.x} ${place.y}`, place]));
  const plans = [...distinct.values()].map((place) => {
    const { boxes, cost } = planPlacement(context, card.id, place);
    const isAligned = cost === 0 || aligned.some((other) => getDistance(other, place) === 0);
    return { boxes, cost: cost + getDistance(place, target) + (isAligned ? 0 : 3 * ALIGN_DISTANCE) };
  });
  return getCheapest(plans).boxes;
}

/** Returns the first card that lies in a direction, and the free distance to it. */
function findNextCard(context: MoveContext, direction: Point): { next: Box; room: number } | undefined {
  const { box } = context;
  const [axis, side] = direction.x ? (['x', 'width'] as const) : (['y', 'height'] as const);
  const getDistanceTo = (other: Box): number =>
    direction[axis] > 0 ? other[axis] - box[axis] - box[side] : box[axis] - other[axis] - other[side];
  return getOthers(context)
    .filter((other) => getDistanceTo(other) >= 0 && collides({ ...box, [axis]: other[axis] }, other))
    .map((next) => ({ next, room: getDistanceTo(next) - GAP }))
    .sort((a, b) => a.room - b.room)[0];
}

function moveTo(context: MoveContext, wanted: Box): Boxes | undefined {
  const target = constrain(context, wanted);
  return getDistance(target, context.box) > 0
    ? planPlacement(context, context.card.id, target).boxes
    : undefined;
}

/** Moves a card past the next one in a direction, if there is one. */
export function moveOver(context: MoveContext, direction: Point): Boxes | undefined {
  const { box } = context;
  const next = findNextCard(context, direction)?.next;
  if (!next) return undefined;
  const getStart = (axis: keyof Point, side: keyof Size): number => {
    if (direction[axis] === 0) return box[axis];
    return direction[axis] < 0 ? next[axis] : next[axis] + next[side] - box[side];
  };
  return moveTo(context, { ...box, x: getStart('x', 'width'), y: getStart('y', 'height') });
}

/** Moves a card by one arrow key press: a step, or past the card that it touches. */
export function moveByKey(context: MoveContext, direction: Point): Boxes | undefined {
  const { box, grid } = context;
  const room = findNextCard(context, direction)?.room ?? GAP;
  if (room <= 0) return moveOver(context, direction);
  const step = grid.layout === 'narrow' && direction.x ? COLUMN_STEP : Math.min(GAP, room);
  return moveTo(context, { ...box, x: box.x + direction.x * step, y: box.y + direction.y * step });
}

/** Returns the size that a card would have on the grid if the user chose `size`. */
export function getAllowedSize({ card, grid }: MoveContext, size: Size): Size {
  return getCardSize({ ...card, [grid.layout]: { size } }, grid);
}

/**
 * Resizes a card as near to `requested` as its limits allow. By default it grows away from the side of the screen
 * that it keeps to.
 */
export function resize(
  context: MoveContext,
  requested: Size,
  keepsRightEdge = context.card[context.grid.layout]?.position?.fromRight,
): Boxes {
  const { card, box } = context;
  const size = getAllowedSize(context, requested);
  const x = keepsRightEdge ? box.x + box.width - size.width : box.x;
  if (size.width === box.width && size.height === box.height) return new Map([[card.id, box]]);
  return planPlacement(context, card.id, constrain(context, { x, y: box.y, ...size })).boxes;
}

/** Resizes a card by one arrow key press. */
export function resizeByKey(context: MoveContext, { x, y }: Point): Boxes {
  const { box, grid } = context;
  const step = grid.layout === 'narrow' ? COLUMN_STEP : GAP;
  return resize(context, { width: box.width + x * step, height: box.height + y * GAP });
}

/**
 * Packs the cards as new cards would be, in the order in which they now fill the screen. A page with no gap to
 * close is left alone, because packing it again could still swap its cards.
 */
export function tidy({ boxes, grid }: Arrangement): Boxes {
  const isWellSpaced = [...boxes.values()].every(
    (box) => getDistance(findNearestPlace(box, getOthers({ boxes, box }), grid), box) === 0,
  );
  if (isWellSpaced && !findGap(boxes, grid)) return boxes;
  const packed = new Map<string, Box>();
  for (const [id, { width, height }] of [...boxes].sort(([, a], [, b]) => compareFillOrder(a, b, grid))) {
    packed.set(id, findFirstPlace({ width, height }, [...packed.values()], grid));
  }
  // A later card's edge can offer an earlier card a better place, which a second tidying would otherwise find.
  for (let gap = findGap(packed, grid); gap; gap = findGap(packed, grid)) packed.set(gap.id, gap.place);
  return packed;
}

/** Returns a card that fits into a free place which fills before its own, and that place. */
function findGap(boxes: Boxes, grid: Grid): { id: string; place: Box } | undefined {
  for (const [id, box] of boxes) {
    const place = findFirstPlace({ width: box.width, height: box.height }, getOthers({ boxes, box }), grid);
    if (compareFillOrder(place, box, grid) < 0) return { id, place };
  }
  return undefined;
}
