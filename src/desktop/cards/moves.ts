import { clamp } from '../../common/math.ts';
import type { Box, Point, Size } from '../plane.ts';
import { type Arrangement, arrange, type CardRect, RAIL_WIDTH } from './arrange.ts';
import type { Change } from './change.ts';
import { GAP, sizeOf, snap, type Tile, withinBounds } from './geometry.ts';

/** One card as it stands among the others: all that is needed to work out what a gesture does. */
export interface DragContext extends Arrangement {
  tile: Tile;
  place: CardRect;
  tiles: readonly Tile[];
  screen: Size;
}

const SIZE_STEP = 8;

function distance(point: Point, box: Box): number {
  return Math.hypot(
    point.x - clamp(point.x, box.x, box.x + box.width),
    point.y - clamp(point.y, box.y, box.y + box.height),
  );
}

/** Returns what dropping the card would do, given where the pointer and the card are then. */
export function dropper(situation: DragContext): (pointer: Point, box: Box) => Change {
  const { tile, tiles, screen, places, area, stacked } = situation;
  const others = tiles.filter(({ id }) => id !== tile.id);
  // Judged without the card, so that making room for it cannot change the answer.
  const docked = [...arrange(others, screen).places].filter(([, place]) => !place.floating);
  const rail = [...places.values()].filter((place) => !place.floating);

  return (pointer, box) => {
    const overRail =
      pointer.x >= screen.width - GAP - RAIL_WIDTH || rail.some((place) => distance(pointer, place) <= GAP);
    if (!overRail && !stacked && tile.widget.movable) {
      return { id: tile.id, set: { position: snap(box, area) }, order: { before: undefined } };
    }
    const distances = docked.map(([, place]) => distance(pointer, place));
    const nearest = distances.indexOf(Math.min(...distances));
    const neighbour = docked[nearest]?.[1];
    const after = neighbour && pointer.y > neighbour.y + neighbour.height / 2;
    return {
      id: tile.id,
      set: stacked ? {} : { position: undefined },
      order: { before: docked[after ? nearest + 1 : nearest]?.[0] },
    };
  };
}

/** Gives the card a size as near to `wanted` as its bounds and the screen allow. */
export function resize({ tile, place, screen, area, stacked }: DragContext, wanted: Size): Change {
  const room = place.floating
    ? { width: area.width - place.x, height: area.height - place.y }
    : { width: screen.width - 2 * GAP, height: Number.POSITIVE_INFINITY };
  const own = sizeOf(tile);
  const along = (side: keyof Size): number =>
    wanted[side] === place[side]
      ? own[side]
      : Math.min(Math.round(wanted[side] / SIZE_STEP) * SIZE_STEP, room[side]);
  // A stack sets the width itself, so the one chosen for wide screens stays.
  const size = { width: stacked ? own.width : along('width'), height: along('height') };
  return { id: tile.id, set: { size: withinBounds(size, tile.widget) } };
}

/** Swaps a docked card with the one before it (-1) or after it (1), if there is one. */
export function shift({ tile, places }: DragContext, by: number): Change | undefined {
  const docked = [...places].filter(([, place]) => !place.floating).map(([id]) => id);
  const at = docked.indexOf(tile.id);
  if (at < 0 || !docked[at + by]) return undefined;
  return { id: tile.id, set: {}, order: { before: docked[by < 0 ? at - 1 : at + 2] } };
}

export function dock({ tile }: DragContext): Change {
  return { id: tile.id, set: { position: undefined }, order: { before: undefined } };
}

/** Floats a docked card beside the rail, if it may float. */
export function undock({ tile, place, places, area, stacked }: DragContext): Change | undefined {
  if (stacked || !tile.widget.movable) return undefined;
  const railLeft = Math.min(...[...places.values()].filter((other) => !other.floating).map(({ x }) => x));
  const position = snap({ ...place, x: railLeft - place.width - 2 * GAP }, area);
  return { id: tile.id, set: { position }, order: { before: undefined } };
}

/** What an arrow key does to a card's place. Left takes it off the rail; Right, at the screen's edge, docks it. */
export function nudge(situation: DragContext, { x, y }: Point): Change | undefined {
  const { tile, place, area } = situation;
  if (!place.floating) return x < 0 ? undock(situation) : y ? shift(situation, y) : undefined;
  const position = snap({ ...place, x: place.x + x * GAP, y: place.y + y * GAP }, area);
  return x > 0 && position.x === place.x ? dock(situation) : { id: tile.id, set: { position } };
}

/** What an arrow key does to a card's size. */
export function stretch(situation: DragContext, { x, y }: Point): Change | undefined {
  const { tile, place } = situation;
  if (!tile.widget.resizable) return undefined;
  return resize(situation, { width: place.width + x * GAP, height: place.height + y * GAP });
}
