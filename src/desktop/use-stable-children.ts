import { useReducer, useRef } from 'preact/hooks';

interface StableChild<Item> {
  item: Item;
  /**
   * True once the item has been removed from the list. Keep rendering it, hidden, until you call `release`.
   */
  removed: boolean;
  release(): void;
}

/**
 * Assigns each item a fixed index among its siblings, however `items` is reordered, because a frame reloads
 * when its DOM node moves. Render `null` for the gaps.
 */
export function useStableChildren<Item extends { id: string }>(
  items: readonly Item[],
): (StableChild<Item> | undefined)[] {
  const children = useRef<(StableChild<Item> | undefined)[]>([]).current;
  const [, rerender] = useReducer<number, void>((count) => count + 1, 0);
  const unplaced = new Map(items.map((item) => [item.id, item]));

  for (const child of children) {
    if (!child) continue;
    const item = unplaced.get(child.item.id);
    unplaced.delete(child.item.id);
    child.item = item ?? child.item;
    child.removed = !item;
  }
  while (children.length > 0 && !children.at(-1)) children.pop();
  for (const item of unplaced.values()) {
    const index = children.length;
    const child: StableChild<Item> = {
      item,
      removed: false,
      release(): void {
        if (!child.removed || children[index] !== child) return;
        children[index] = undefined;
        rerender();
      },
    };
    children.push(child);
  }
  return children;
}
