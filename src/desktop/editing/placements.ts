import type { Placement } from '../../store/types.ts';
import { type Arrangement, arrange, toPlacement } from '../cards/arrange.ts';
import { areNeighbours, type Boxes, type CardWithWidget } from '../cards/geometry.ts';
import type { Box } from '../geometry.ts';

export function isSameBox(a: Box | undefined, b: Box | undefined): boolean {
  return a?.x === b?.x && a?.y === b?.y && a?.width === b?.width && a?.height === b?.height;
}

/**
 * Returns the placements to store so that the `changed` cards lie in their new boxes, and every other card stays
 * where it is shown. A card that is shown away from its stored place keeps that place, unless it would now shift.
 * `fromRight` makes all of them keep to the right.
 */
export function getPlacements(
  { cards, grid, boxes }: Arrangement,
  changed: Boxes,
  fromRight?: true,
): Map<string, Placement> {
  const { layout } = grid;
  const wanted = new Map([...boxes, ...changed]);
  const placements = new Map<string, Placement>();
  const needsPlacement = (card: CardWithWidget, shown: Boxes): boolean =>
    !placements.has(card.id) &&
    (!card[layout]?.position || !isSameBox(shown.get(card.id), wanted.get(card.id)));

  /** A card keeps to the same side as its neighbours, so that they stay together on a screen of any width. */
  function keepsToRight(card: CardWithWidget, box: Box): boolean {
    if (!card.widget.movable || !card[layout]?.position) return true;
    const sides = cards.flatMap((other) => {
      const stored = needsPlacement(other, boxes) ? undefined : (placements.get(other.id) ?? other[layout]);
      const otherBox = wanted.get(other.id);
      const counts = other !== card && stored?.position && otherBox && areNeighbours(box, otherBox);
      return counts ? [!!stored.position?.fromRight] : [];
    });
    return new Set(sides).size === 1 ? sides.includes(true) : box.x + box.width / 2 >= grid.width / 2;
  }

  function place(card: CardWithWidget): void {
    const box = wanted.get(card.id);
    if (box) placements.set(card.id, toPlacement(card, box, grid, fromRight ?? keepsToRight(card, box)));
  }

  // Storing one card's place can free or take the place in which another is shown, so this repeats.
  let pending = cards.filter((card) => needsPlacement(card, boxes));
  do {
    for (const card of pending) place(card);
    const updated = cards.map((card) => ({ ...card, [layout]: placements.get(card.id) ?? card[layout] }));
    const shown = arrange(updated, grid);
    pending = cards.filter((card) => boxes.has(card.id) && needsPlacement(card, shown));
  } while (pending.length > 0);
  return placements;
}
