import { effect } from '@preact/signals';
import { afterPaint } from './after-paint.ts';

interface Turn {
  container: HTMLElement;
  isLoading(): boolean;
  resolve(onScreen: boolean): void;
}

let queue: Turn[] = [];

/**
 * The most frames that are opened in one task. Each paint between two batches has to lay out the half-open
 * frames.
 */
const MAX_BATCH_SIZE = 50;
/** Up to this many frames are opened together, visible or not, because that is quicker than two batches. */
const SMALL_QUEUE_SIZE = 16;
/** How long slow widgets on the screen may keep the others waiting. */
const HEAD_START_MS = 1000;

/**
 * Resolves when this container may get a frame: after its card is painted and, if it is off screen, after the
 * cards on screen have started. Frames share one process, which opens every frame that it is given before it
 * runs any. Resolves to whether the container is on screen, because measuring it again between two frames
 * would force a layout. `isLoading` must be reactive.
 */
export function waitForTurn(container: HTMLElement, isLoading: () => boolean): Promise<boolean> {
  return new Promise((resolve) => {
    if (queue.push({ container, isLoading, resolve }) === 1) afterPaint(startNextBatch);
  });
}

function startNextBatch(): void {
  const visible = queue.filter(({ container }) => isOnScreen(container));
  queue = [...new Set([...visible, ...queue])];
  const visibleFirst = visible.length > 0 && queue.length > SMALL_QUEUE_SIZE;
  const batch = queue.splice(0, visibleFirst ? Math.min(visible.length, MAX_BATCH_SIZE) : MAX_BATCH_SIZE);
  for (const turn of batch) turn.resolve(visible.includes(turn));
  if (queue.length > 0)
    void waitUntilStarted(visibleFirst ? batch : []).then(() => setTimeout(startNextBatch));
}

async function waitUntilStarted(turns: Turn[]): Promise<void> {
  let stop = (): void => {};
  await new Promise<void>((done) => {
    setTimeout(done, HEAD_START_MS);
    stop = effect(() => {
      if (!turns.some(({ isLoading }) => isLoading())) done();
    });
  });
  stop();
}

function isOnScreen(container: HTMLElement): boolean {
  const { top, bottom, left, right } = container.getBoundingClientRect();
  return bottom > 0 && right > 0 && top < innerHeight && left < innerWidth;
}
