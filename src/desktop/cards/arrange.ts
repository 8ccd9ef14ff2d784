import type { Box, Size } from '../plane.ts';
import { bottomOf, GAP, overlap, sizeOf, snap, type Tile, withinBounds } from './geometry.ts';

export interface CardRect extends Box {
  floating: boolean;
}

export interface Arrangement {
  places: Map<string, CardRect>;
  /** Where cards may float: the screen, and below it as far as the rail goes. */
  area: Size;
  /** True on a narrow screen, where all cards are in one column whatever their stored places. */
  stacked: boolean;
}

/** The usual width of a column of the rail. Cards that fit into it together share a row. */
export const RAIL_WIDTH = 360;
const STACK_BELOW = 600;
const STACK_MARGIN = 16;
/** Kept free at the left, for desktop icons. */
const ICONS_WIDTH = 120;

/** Where each card is drawn on a screen of this size. Every card can be reached, and nothing stored changes. */
export function arrange(tiles: readonly Tile[], screen: Size): Arrangement {
  if (screen.width < STACK_BELOW) return { places: stack(tiles, screen), area: screen, stacked: true };

  const loose = tiles.filter((tile) => tile.position && tile.widget.movable);
  const docked = tiles.filter((tile) => !loose.includes(tile));
  const rail = fillRail(docked, screen, []);
  const area = { width: screen.width, height: Math.max(screen.height, bottomOf(rail.values())) };
  if (loose.length === 0) return { places: rail, area, stacked: false };

  const floats = float(loose, area);
  const rest = tiles.filter((tile) => !floats.has(tile.id));
  return {
    places: new Map([...fillRail(rest, screen, [...floats.values()]), ...floats]),
    area,
    stacked: false,
  };
}

function fitted(tile: Tile, screen: Size): Size {
  const { width, height } = sizeOf(tile);
  return { width: Math.min(width, screen.width - 2 * GAP), height };
}

function stack(tiles: readonly Tile[], screen: Size): Map<string, CardRect> {
  const room = screen.width - 2 * STACK_MARGIN;
  const places = new Map<string, CardRect>();
  let y = GAP;
  for (const tile of tiles) {
    const own = sizeOf(tile);
    const wanted = tile.widget.resizable ? withinBounds({ ...own, width: room }, tile.widget) : own;
    const width = Math.min(wanted.width, room);
    places.set(tile.id, {
      x: Math.round((screen.width - width) / 2),
      y,
      width,
      height: own.height,
      floating: false,
    });
    y += own.height + GAP;
  }
  return places;
}

/** A card that lies off this screen is pulled in. If it would then hide another, it is left to the rail. */
function float(tiles: readonly Tile[], area: Size): Map<string, CardRect> {
  const places = new Map<string, CardRect>();
  const pulledIn = new Map<string, CardRect>();
  for (const tile of tiles) {
    const stored = { x: 0, y: 0, ...tile.position, ...fitted(tile, area), floating: true };
    const place = { ...stored, ...snap(stored, area) };
    (place.x <= stored.x - GAP || place.y <= stored.y - GAP ? pulledIn : places).set(tile.id, place);
  }
  for (const [id, place] of pulledIn) {
    if (![...places.values()].some((other) => overlap(place, other))) places.set(id, place);
  }
  return places;
}

interface Row extends Size {
  cards: (Size & { id: string })[];
}

function rowsOf(tiles: readonly Tile[], screen: Size): Row[] {
  const rows: Row[] = [];
  for (const tile of tiles) {
    const card = { id: tile.id, ...fitted(tile, screen) };
    const row = rows.at(-1);
    if (row && row.width + GAP + card.width <= RAIL_WIDTH) {
      row.width += GAP + card.width;
      row.height = Math.max(row.height, card.height);
      row.cards.push(card);
    } else {
      rows.push({ ...card, cards: [card] });
    }
  }
  return rows;
}

/** Fills columns from the right, around floating cards. Once the screen is full, the shortest column grows. */
function fillRail(tiles: readonly Tile[], screen: Size, floats: readonly Box[]): Map<string, CardRect> {
  const places = new Map<string, CardRect>();
  const rows: Box[] = [];
  const obstacles = floats.toSorted((a, b) => a.y - b.y);
  /** The right edge of the column that is being filled, and of all so far. */
  let edge = screen.width - GAP;
  const edges = [edge];
  let full = false;

  const lowestAt = (right: number, { width, height }: Size): Box => {
    const x = Math.max(GAP, right - width);
    const y = GAP + bottomOf(rows.filter((row) => row.x < x + width && x < row.x + row.width));
    const box = { x, y, width, height };
    for (const other of obstacles) {
      if (overlap(box, { ...other, height: other.height + GAP })) box.y = other.y + other.height + GAP;
    }
    return box;
  };

  const findRoom = (row: Size): Box => {
    while (!full) {
      const box = lowestAt(edge, row);
      if (box.y === GAP || box.y + row.height <= screen.height) return box;
      const left = Math.min(...rows.map((other) => other.x));
      edge = (left < edge ? left : box.x) - GAP;
      full = edge - row.width < ICONS_WIDTH;
      if (!full) edges.push(edge);
    }
    return edges.map((right) => lowestAt(right, row)).reduce((best, box) => (box.y < best.y ? box : best));
  };

  for (const row of rowsOf(tiles, screen)) {
    const box = findRoom(row);
    rows.push(box);
    let right = box.x + box.width;
    for (const { id, width, height } of row.cards) {
      places.set(id, { x: right - width, y: box.y, width, height, floating: false });
      right -= width + GAP;
    }
  }
  return places;
}
