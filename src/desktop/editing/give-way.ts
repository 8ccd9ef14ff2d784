import type { Arrangement } from '../cards/arrange.ts';
import { findNearestPlace, getDistance } from '../cards/free-places.ts';
import { type Boxes, collides, GAP } from '../cards/geometry.ts';
import type { Grid } from '../cards/grid.ts';
import type { Box } from '../geometry.ts';

/** The new boxes of the cards that an edit moves, and how much that disturbs the other cards. */
interface Plan {
  boxes: Boxes;
  cost: number;
}

/** Costs are in pixels of travel. Moving a card at all costs this much, so that few cards move. */
const CARD_COST = 200;
/** Pushing a card off a wide screen is worse than any move across it. */
const OFF_SCREEN_COST = 3000;

/**
 * Puts a card at `target`, and moves the cards in its way as little as possible. Either each takes the nearest
 * free place, which may be the one just vacated, or they push their column down or up.
 */
export function planPlacement(arrangement: Arrangement, id: string, target: Box): Plan {
  const { boxes, grid } = arrangement;
  const others = [...boxes].filter(([otherId]) => otherId !== id);
  const options = [
    moveToFreePlaces(arrangement, others, target),
    pushColumn(others, target, 1),
    pushColumn(others, target, -1),
  ];
  return getCheapest(
    options
      .filter((moved) => moved !== undefined)
      .map((moved) => ({
        boxes: new Map(moved).set(id, target),
        cost: others.reduce((sum, [otherId, from]) => {
          const to = moved.get(otherId);
          return to ? sum + getMoveCost(from, to, grid) : sum;
        }, 0),
      })),
  );
}

export function getCheapest(plans: Plan[]): Plan {
  return plans.reduce((best, plan) => (plan.cost < best.cost ? plan : best));
}

function getMoveCost(from: Box, to: Box, grid: Grid): number {
  const isOnScreen = ({ y, height }: Box): boolean => y + height <= grid.height;
  const leavesScreen = grid.layout === 'wide' && isOnScreen(from) && !isOnScreen(to);
  return CARD_COST + getDistance(from, to) + (leavesScreen ? OFF_SCREEN_COST : 0);
}

function moveToFreePlaces({ cards, grid }: Arrangement, others: [string, Box][], target: Box): Boxes {
  const taken = [target, ...others.map(([, box]) => box).filter((box) => !collides(box, target))];
  const moved = new Map<string, Box>();
  // The largest cards choose first, because fewer places fit them.
  const blockers = others
    .filter(([, box]) => collides(box, target))
    .sort(([, a], [, b]) => b.width * b.height - a.width * a.height);
  for (const [id, box] of blockers) {
    const movable = cards.find((card) => card.id === id)?.widget.movable;
    const place = findNearestPlace(box, taken, grid, (to) =>
      movable || to.x === box.x ? getMoveCost(box, to, grid) : Number.POSITIVE_INFINITY,
    );
    moved.set(id, place);
    taken.push(place);
  }
  return moved;
}

/** Pushes down (1) or up (-1). Returns nothing if that would push a card off the top. */
function pushColumn(others: [string, Box][], target: Box, direction: number): Boxes | undefined {
  const pushers = [target];
  const moved = new Map<string, Box>();
  for (const [id, box] of others.toSorted(([, a], [, b]) => direction * (a.y - b.y))) {
    let place = box;
    const isHit = (other: Box): boolean => collides(place, other);
    for (let hit = pushers.find(isHit); hit; hit = pushers.find(isHit)) {
      place = { ...box, y: direction > 0 ? hit.y + hit.height + GAP : hit.y - GAP - box.height };
    }
    if (place === box) continue;
    if (place.y < GAP) return undefined;
    pushers.push(place);
    moved.set(id, place);
  }
  return moved;
}
