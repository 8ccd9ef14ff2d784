export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

/** Where a wire meets a card, and which way it leaves: -1 to the left, 1 to the right. */
export interface Anchor extends Point {
  side: number;
}

const SHORTEST_REACH = 36;

export function curve(from: Anchor, to: Anchor): string {
  const reach = SHORTEST_REACH + Math.min(Math.hypot(to.x - from.x, to.y - from.y) / 4, 120);
  return `M${from.x} ${from.y}C${from.x + from.side * reach} ${from.y} ${to.x + to.side * reach} ${to.y} ${to.x} ${to.y}`;
}

/** The edges that two cards turn to each other. Cards in one column are joined on the side with more room. */
export function facingSides(from: Box, to: Box, width: number): [from: number, to: number] {
  if (from.x + from.width <= to.x) return [1, -1];
  if (to.x + to.width <= from.x) return [-1, 1];
  const roomOnRight = width - Math.max(from.x + from.width, to.x + to.width);
  return Math.min(from.x, to.x) >= roomOnRight ? [-1, -1] : [1, 1];
}

/** A point on a card's edge, `share` of the way down. */
export function onEdge(box: Box, side: number, share: number): Anchor {
  return { x: side < 0 ? box.x : box.x + box.width, y: box.y + box.height * share, side };
}
