import { effect } from '@preact/signals';
import { afterPaint } from './after-paint.ts';

/** What is measured for a whole batch at once, because doing so between two frames would force a layout. */
export interface Measurements {
  onScreen: boolean;
  /** The computed `direction`. It is empty if the container is not in the document. */
  direction: string;
}

interface Turn {
  container: HTMLElement;
  isLoading(): boolean;
  resolve(measurements: Measurements): void;
}

let queue: Turn[] = [];

/**
 * Frames share one process, which opens every frame that it is given before it runs any. With batches, it runs one
 * while the browser opens the next. Smaller ones cost more in extra paints than they save.
 */
const BATCH_SIZE = 16;
/** If no frame of a batch has started after this long, the others stop waiting. */
const HEAD_START_MS = 1000;

/**
 * Resolves when this container may get a frame: after its card is painted and, on a large desktop, after the batch
 * before its own has begun to run. Cards on screen come first. `isLoading` must be reactive.
 */
export function waitForTurn(container: HTMLElement, isLoading: () => boolean): Promise<Measurements> {
  return new Promise((resolve) => {
    if (queue.push({ container, isLoading, resolve }) === 1) afterPaint(() => startNextBatch(BATCH_SIZE));
  });
}

function startNextBatch(maxSize: number): void {
  const visible = queue.filter(({ container }) => isOnScreen(container));
  queue = [...new Set([...visible, ...queue])];
  const visibleFirst = visible.length > 0 && queue.length > maxSize;
  const batch = queue.splice(0, visibleFirst ? Math.min(visible.length, maxSize) : maxSize);
  for (const turn of batch) {
    turn.resolve({ onScreen: visible.includes(turn), direction: getComputedStyle(turn.container).direction });
  }
  if (queue.length === 0) return;
  void waitForFirstStart(batch).then((started) =>
    setTimeout(startNextBatch, 0, started ? BATCH_SIZE : Infinity),
  );
}

/** Resolves to false if the head start ends first. */
async function waitForFirstStart(turns: Turn[]): Promise<boolean> {
  let stop = (): void => {};
  const started = await new Promise<boolean>((resolve) => {
    setTimeout(resolve, HEAD_START_MS, false);
    stop = effect(() => {
      if (turns.some(({ isLoading }) => !isLoading())) resolve(true);
    });
  });
  stop();
  return started;
}

function isOnScreen(container: HTMLElement): boolean {
  const { top, bottom, left, right } = container.getBoundingClientRect();
  return bottom > 0 && right > 0 && top < innerHeight && left < innerWidth;
}
