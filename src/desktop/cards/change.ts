import type { Card, Layout } from '../../store/types.ts';

/** Something that the user does to a card's place or size. */
export interface Change {
  id: string;
  set: Pick<Card, 'position' | 'size'>;
  /** Moves it in the order: before that card, or last. */
  order?: { before: string | undefined };
}

export function commit(layout: Layout, { id, set, order }: Change): void {
  layout.update(id, set);
  if (order) layout.reorder(id, order.before);
}

/** The cards as they would be after `commit`. */
export function preview<Item extends Card>(cards: readonly Item[], { id, set, order }: Change): Item[] {
  const changed = cards.map((card) => (card.id === id ? { ...card, ...set } : card));
  if (!order) return changed;
  const others = changed.filter((card) => card.id !== id);
  const at = others.findIndex((card) => card.id === order.before);
  return others.toSpliced(at < 0 ? others.length : at, 0, ...changed.filter((card) => card.id === id));
}
