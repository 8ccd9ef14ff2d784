import type { Box, Size } from '../geometry.ts';
import {
  type CardWithWidget,
  clampSize,
  GAP,
  getBottom,
  getCardSize,
  overlaps,
  snapToGrid,
} from './geometry.ts';

export interface CardRect extends Box {
  floating: boolean;
}

export interface Arrangement {
  rects: Map<string, CardRect>;
  /** Where cards may float: the screen, extended down to the end of the rail. */
  area: Size;
  /** True on a narrow screen, where all cards are in one column regardless of their stored positions. */
  stacked: boolean;
}

/**
 * The rail is the columns of docked cards on the right. Cards that fit into this width together share a row.
 */
export const RAIL_WIDTH = 360;
const MIN_UNSTACKED_WIDTH = 600;
const STACK_MARGIN = 16;
/** The rail leaves this much space on the left for desktop icons. */
const ICONS_WIDTH = 120;

/**
 * Returns where each card is drawn on a screen of this size. Every card is reachable, and no stored value
 * changes.
 */
export function arrange(cards: readonly CardWithWidget[], screen: Size): Arrangement {
  if (screen.width < MIN_UNSTACKED_WIDTH) {
    return { rects: stackCards(cards, screen), area: screen, stacked: true };
  }

  const positioned = cards.filter((card) => card.position && card.widget.movable);
  const docked = cards.filter((card) => !positioned.includes(card));
  const rail = fillRail(docked, screen, []);
  const area = { width: screen.width, height: Math.max(screen.height, getBottom(rail.values())) };
  if (positioned.length === 0) return { rects: rail, area, stacked: false };

  const floatingRects = placeFloatingCards(positioned, area);
  const rest = cards.filter((card) => !floatingRects.has(card.id));
  return {
    rects: new Map([...fillRail(rest, screen, [...floatingRects.values()]), ...floatingRects]),
    area,
    stacked: false,
  };
}

function getFittedSize(card: CardWithWidget, screen: Size): Size {
  const { width, height } = getCardSize(card);
  return { width: Math.min(width, screen.width - 2 * GAP), height };
}

function stackCards(cards: readonly CardWithWidget[], screen: Size): Map<string, CardRect> {
  const room = screen.width - 2 * STACK_MARGIN;
  const rects = new Map<string, CardRect>();
  let y = GAP;
  for (const card of cards) {
    const ownSize = getCardSize(card);
    const requested = card.widget.resizable ? clampSize({ ...ownSize, width: room }, card.widget) : ownSize;
    const width = Math.min(requested.width, room);
    rects.set(card.id, {
      x: Math.round((screen.width - width) / 2),
      y,
      width,
      height: ownSize.height,
      floating: false,
    });
    y += ownSize.height + GAP;
  }
  return rects;
}

/**
 * A card that is off this screen is moved into view. If it would then overlap another, it is omitted, and
 * goes on the rail.
 */
function placeFloatingCards(cards: readonly CardWithWidget[], area: Size): Map<string, CardRect> {
  const rects = new Map<string, CardRect>();
  const movedIntoView = new Map<string, CardRect>();
  for (const card of cards) {
    const stored = { x: 0, y: 0, ...card.position, ...getFittedSize(card, area), floating: true };
    const rect = { ...stored, ...snapToGrid(stored, area) };
    const wasOffScreen = rect.x <= stored.x - GAP || rect.y <= stored.y - GAP;
    if (wasOffScreen) movedIntoView.set(card.id, rect);
    else rects.set(card.id, rect);
  }
  for (const [id, rect] of movedIntoView) {
    if (![...rects.values()].some((other) => overlaps(rect, other))) rects.set(id, rect);
  }
  return rects;
}

interface Row extends Size {
  cells: (Size & { id: string })[];
}

function groupIntoRows(cards: readonly CardWithWidget[], screen: Size): Row[] {
  const rows: Row[] = [];
  for (const card of cards) {
    const cell = { id: card.id, ...getFittedSize(card, screen) };
    const row = rows.at(-1);
    if (row && row.width + GAP + cell.width <= RAIL_WIDTH) {
      row.width += GAP + cell.width;
      row.height = Math.max(row.height, cell.height);
      row.cells.push(cell);
    } else {
      rows.push({ ...cell, cells: [cell] });
    }
  }
  return rows;
}

/** Fills columns from the right, around floating cards. Once the screen is full, the shortest column grows. */
function fillRail(
  cards: readonly CardWithWidget[],
  screen: Size,
  floatingRects: readonly Box[],
): Map<string, CardRect> {
  const rects = new Map<string, CardRect>();
  const rows: Box[] = [];
  const obstacles = floatingRects.toSorted((a, b) => a.y - b.y);
  /** The right edge of the column that is being filled. */
  let edge = screen.width - GAP;
  const edges = [edge];
  let full = false;

  const findSpotInColumn = (right: number, { width, height }: Size): Box => {
    const x = Math.max(GAP, right - width);
    const y = GAP + getBottom(rows.filter((row) => row.x < x + width && x < row.x + row.width));
    const box = { x, y, width, height };
    for (const other of obstacles) {
      if (overlaps(box, { ...other, height: other.height + GAP })) box.y = other.y + other.height + GAP;
    }
    return box;
  };

  const findRoom = (row: Size): Box => {
    while (!full) {
      const box = findSpotInColumn(edge, row);
      if (box.y === GAP || box.y + row.height <= screen.height) return box;
      const left = Math.min(...rows.map((other) => other.x));
      edge = (left < edge ? left : box.x) - GAP;
      full = edge - row.width < ICONS_WIDTH;
      if (!full) edges.push(edge);
    }
    return edges
      .map((right) => findSpotInColumn(right, row))
      .reduce((best, box) => (box.y < best.y ? box : best));
  };

  for (const row of groupIntoRows(cards, screen)) {
    const box = findRoom(row);
    rows.push(box);
    let right = box.x + box.width;
    for (const { id, width, height } of row.cells) {
      rects.set(id, { x: right - width, y: box.y, width, height, floating: false });
      right -= width + GAP;
    }
  }
  return rects;
}
