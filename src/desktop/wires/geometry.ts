import type { Box, Point } from '../plane.ts';

/** Where a wire meets a card, and which way it leaves: -1 to the left, 1 to the right. */
export interface Anchor extends Point {
  side: number;
}

const SHORTEST_REACH = 36;

/** An SVG path between two anchors, which stays within a desktop `width` wide. */
export function curve(from: Anchor, to: Anchor, width: number): string {
  const reach = SHORTEST_REACH + Math.min(Math.hypot(to.x - from.x, to.y - from.y) / 4, 120);
  const pull = ({ x, y, side }: Anchor): string => `${Math.min(Math.max(x + side * reach, 0), width)} ${y}`;
  return `M${from.x} ${from.y}C${pull(from)} ${pull(to)} ${to.x} ${to.y}`;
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

/** The edge that a card turns to most of the others, where its sockets go. */
export function socketSide(card: Box, others: Box[], width: number): number {
  const votes = others.reduce((sum, other) => sum + facingSides(card, other, width)[0], 0);
  return Math.sign(votes) || facingSides(card, card, width)[0];
}
