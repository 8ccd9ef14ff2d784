/** Frames start on the page's own thread, so a crowd of them starts in turns. */
const AT_ONCE = 12;
/** A start that takes longer than this gives up its turn, so that a slow widget holds nobody up. */
const PATIENCE_MS = 500;
/** A tab in the background never paints. */
const PAINT_WAIT_MS = 100;

export interface MountQueue {
  /** Resolves once the card is painted and may start. Cards on the screen go first. */
  turn(id: string, onScreen: () => boolean): Promise<void>;
  /** Tells that a card has started, failed or gone, which lets the next one go. */
  done(id: string): void;
}

export function createMountQueue(): MountQueue {
  let unpainted: Waiter[] = [];
  const waiting: Waiter[] = [];
  const starting = new Map<string, ReturnType<typeof setTimeout>>();

  const advance = (): void => {
    while (starting.size < AT_ONCE) {
      const visible = waiting.findIndex((waiter) => waiter.onScreen());
      const [next] = waiting.splice(Math.max(visible, 0), 1);
      if (!next) return;
      clearTimeout(starting.get(next.id));
      starting.set(next.id, setTimeout(done, PATIENCE_MS, next.id));
      next.go();
    }
  };

  const done = (id: string): void => {
    clearTimeout(starting.get(id));
    if (starting.delete(id)) advance();
  };

  const admit = (): void => {
    waiting.push(...unpainted);
    unpainted = [];
    advance();
  };

  return {
    done,
    turn: (id, onScreen) =>
      new Promise((go) => {
        if (unpainted.push({ id, onScreen, go }) === 1) void painted().then(admit);
      }),
  };
}

interface Waiter {
  id: string;
  onScreen(): boolean;
  go(): void;
}

function painted(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, PAINT_WAIT_MS);
  });
}
