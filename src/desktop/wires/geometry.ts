import type { Box, Point } from '../geometry.ts';

/** Where a wire meets a card, and which way it leaves: -1 to the left, 1 to the right. */
export interface Anchor extends Point {
  side: number;
}

const MIN_CONTROL_OFFSET = 36;

/** Returns an SVG path between two anchors, which stays within a desktop of this `width`. */
export function createCurvePath(from: Anchor, to: Anchor, width: number): string {
  const controlOffset = MIN_CONTROL_OFFSET + Math.min(Math.hypot(to.x - from.x, to.y - from.y) / 4, 120);
  const formatControlPoint = ({ x, y, side }: Anchor): string =>
    `${Math.min(Math.max(x + side * controlOffset, 0), width)} ${y}`;
  return `M${from.x} ${from.y}C${formatControlPoint(from)} ${formatControlPoint(to)} ${to.x} ${to.y}`;
}

/** Returns the sides on which two cards face each other. Cards in one column use the side with more room. */
export function getFacingSides(from: Box, to: Box, width: number): [from: number, to: number] {
  if (from.x + from.width <= to.x) return [1, -1];
  if (to.x + to.width <= from.x) return [-1, 1];
  const roomOnRight = width - Math.max(from.x + from.width, to.x + to.width);
  return Math.min(from.x, to.x) >= roomOnRight ? [-1, -1] : [1, 1];
}

/** Returns a point on a card's edge, `fraction` of the way down. */
export function getEdgeAnchor(box: Box, side: number, fraction: number): Anchor {
  return { x: side < 0 ? box.x : box.x + box.width, y: box.y + box.height * fraction, side };
}

/** Returns the side for a card's sockets: the one that faces most of the other cards. */
export function getSocketSide(card: Box, others: Box[], width: number): number {
  const votes = others.reduce((sum, other) => sum + getFacingSides(card, other, width)[0], 0);
  return Math.sign(votes) || getFacingSides(card, card, width)[0];
}
