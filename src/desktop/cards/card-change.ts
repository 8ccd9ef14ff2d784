import type { Card, Layout, Placement } from '../../store/types.ts';

/** A change that the user makes to a card's position, size or order. */
export interface CardChange {
  id: string;
  set: Placement;
  /** Moves the card before the card with this id, or to the end if `before` is undefined. */
  order?: { before: string | undefined };
}

export function commitChange(layout: Layout, { id, set }: CardChange): void {
  layout.update(id, { wide: { ...layout.cards.peek().find((card) => card.id === id)?.wide, ...set } });
}

/** Returns the cards as they would be after `commitChange`. */
export function previewChange<Item extends Card>(
  cards: readonly Item[],
  { id, set, order }: CardChange,
): Item[] {
  const changed = cards.map((card) => (card.id === id ? { ...card, ...set } : card));
  if (!order) return changed;
  const others = changed.filter((card) => card.id !== id);
  const index = others.findIndex((card) => card.id === order.before);
  return others.toSpliced(index < 0 ? others.length : index, 0, ...changed.filter((card) => card.id === id));
}
