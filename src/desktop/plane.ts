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

/** The way that an arrow key points. With Alt, Ctrl or Command it is the browser's, and points nowhere. */
export function directionOf({ key, altKey, ctrlKey, metaKey }: KeyboardEvent): Point | undefined {
  return altKey || ctrlKey || metaKey ? undefined : ARROWS[key];
}
