import { useReducer, useRef } from 'preact/hooks';

interface Slot<Item> {
  item: Item;
  /** True once the item has left the list. Render it, hidden, until you call `release`. */
  leaving: boolean;
  release(): void;
}

/**
 * Gives each item a place among its siblings that never changes, however the list is ordered: a frame reloads
 * when its node moves. Render `null` for the gaps.
 */
export function useSlots<Item extends { id: string }>(items: readonly Item[]): (Slot<Item> | undefined)[] {
  const slots = useRef<(Slot<Item> | undefined)[]>([]).current;
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const unplaced = new Map(items.map((item) => [item.id, item]));

  for (const slot of slots) {
    if (!slot) continue;
    const item = unplaced.get(slot.item.id);
    unplaced.delete(slot.item.id);
    slot.item = item ?? slot.item;
    slot.leaving = !item;
  }
  while (slots.length > 0 && !slots.at(-1)) slots.pop();
  for (const item of unplaced.values()) {
    const index = slots.length;
    const slot: Slot<Item> = {
      item,
      leaving: false,
      release(): void {
        if (!slot.leaving || slots[index] !== slot) return;
        slots[index] = undefined;
        redraw();
      },
    };
    slots.push(slot);
  }
  return slots;
}
