let queue: [container: HTMLElement, go: (onScreen: boolean) => void][] = [];

/** So many frames are opened between two chances for the page to paint and take input. */
const AT_ONCE = 12;

/**
 * Resolves when it is this container's turn to get a frame: after its card is painted, visible ones first.
 * Gives whether it is on the screen, as asking again between two frames would force a layout.
 */
export function turnOf(container: HTMLElement): Promise<boolean> {
  return new Promise((go) => {
    if (queue.push([container, go]) === 1) afterPaint(takeTurns);
  });
}

function takeTurns(): void {
  const visible = queue.filter(([container]) => isOnScreen(container));
  queue = [...new Set([...visible, ...queue])];
  for (const turn of queue.splice(0, AT_ONCE)) turn[1](visible.includes(turn));
  if (queue.length > 0) afterPaint(takeTurns);
}

function isOnScreen(container: HTMLElement): boolean {
  const { top, bottom, left, right } = container.getBoundingClientRect();
  return bottom > 0 && right > 0 && top < innerHeight && left < innerWidth;
}

function afterPaint(run: () => void): void {
  const frame = requestAnimationFrame(() => {
    clearTimeout(timer);
    setTimeout(run);
  });
  // A hidden page has no animation frames.
  const timer = setTimeout(() => {
    cancelAnimationFrame(frame);
    run();
  }, 100);
}
