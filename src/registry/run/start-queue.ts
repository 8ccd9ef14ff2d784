import { effect } from '@preact/signals';
import { afterPaint } from './after-paint.ts';

interface Turn {
  container: HTMLElement;
  isLoading(): boolean;
  go(onScreen: boolean): void;
}

let queue: Turn[] = [];

/** So many frames are opened in one task. Each paint between two such tasks has to lay out the half-open frames. */
const AT_ONCE = 50;
/** So few frames are opened together, as that is quicker than two rounds. */
const FEW = 16;
/** The longest that slow widgets on the screen keep the others waiting, in milliseconds. */
const HEAD_START = 1000;

/**
 * Resolves when it is this container's turn to get a frame: after its card is painted, and if it is out of sight,
 * once those in sight have started. Frames share one process, which opens all that it is given before it runs any.
 * Gives whether it is on the screen, as asking again between two frames would force a layout.
 * `isLoading` must be reactive.
 */
export function waitForTurn(container: HTMLElement, isLoading: () => boolean): Promise<boolean> {
  return new Promise((go) => {
    if (queue.push({ container, isLoading, go }) === 1) afterPaint(takeTurns);
  });
}

function takeTurns(): void {
  const visible = queue.filter(({ container }) => isOnScreen(container));
  queue = [...new Set([...visible, ...queue])];
  const seenFirst = visible.length > 0 && queue.length > FEW;
  const batch = queue.splice(0, seenFirst ? Math.min(visible.length, AT_ONCE) : AT_ONCE);
  for (const turn of batch) turn.go(visible.includes(turn));
  if (queue.length > 0) void started(seenFirst ? batch : []).then(() => setTimeout(takeTurns));
}

async function started(turns: Turn[]): Promise<void> {
  let stop = (): void => {};
  await new Promise<void>((done) => {
    setTimeout(done, HEAD_START);
    stop = effect(() => void (turns.some(({ isLoading }) => isLoading()) || done()));
  });
  stop();
}

function isOnScreen(container: HTMLElement): boolean {
  const { top, bottom, left, right } = container.getBoundingClientRect();
  return bottom > 0 && right > 0 && top < innerHeight && left < innerWidth;
}
