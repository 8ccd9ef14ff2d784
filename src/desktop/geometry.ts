export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export type Box = Point & Size;

const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** Returns an arrow key's direction. Combinations with Alt, Ctrl or Command are left to the browser. */
export function getArrowDirection({ key, altKey, ctrlKey, metaKey }: KeyboardEvent): Point | undefined {
  return altKey || ctrlKey || metaKey ? undefined : ARROWS[key];
}
