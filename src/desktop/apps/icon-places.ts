import { collides } from '../cards/geometry.ts';
import type { Box, Point, Size } from '../geometry.ts';

const CELL: Size = { width: 96, height: 108 };
const MARGIN: Point = { x: 6, y: 13 };
/** Leaves room for a card's handles, which lie outside it. */
const CARD_GAP = 12;

/** Returns a place for each icon that no card covers: in columns from the left, then in rows below the screen. */
export function placeIcons(count: number, cards: readonly Box[], screen: Size): Box[] {
  const columns = Math.max(1, Math.floor((screen.width - MARGIN.x) / CELL.width));
  const rows = Math.max(0, Math.floor((screen.height - MARGIN.y) / CELL.height));
  const places: Box[] = [];
  for (let index = 0; places.length < count; index++) {
    const isOnScreen = index < columns * rows;
    const column = isOnScreen ? Math.floor(index / rows) : index % columns;
    const row = isOnScreen ? index % rows : Math.floor(index / columns);
    const place = { x: MARGIN.x + column * CELL.width, y: MARGIN.y + row * CELL.height, ...CELL };
    if (!cards.some((card) => collides(place, card, CARD_GAP))) places.push(place);
  }
  return places;
}
