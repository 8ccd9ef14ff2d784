import type { Post } from './rpc.ts';

export interface Tracer {
  busy(): void;
  /** Notes that the user is typing, so that timers set now are taken for delayed saves. */
  typed(): void;
  /** Runs those timers now. */
  runDelayedSaves(): void;
}

const LONGEST_SAVE_DELAY = 10_000;

/**
 * Tells the host each time that the bundle's code starts to run, and again when that task is over, so that the
 * host can name the frame that froze them all.
 */
export function trace(post: Post): Tracer {
  const { setTimeout: later, clearTimeout: cancel } = window;
  const saves = new Map<number, () => void>();
  let running = false;
  let typing = false;
  let told = 0;

  function busy(): void {
    const now = performance.timeOrigin + performance.now();
    if (running && now - told < 1) return;
    told = now;
    post({ type: 'busy', since: now });
    if (running) return;
    running = true;
    later(() => {
      running = typing = false;
      post({ type: 'idle' });
    });
  }

  for (const name of ['setTimeout', 'setInterval']) {
    const schedule = Reflect.get(window, name);
    Reflect.set(window, name, (callback: unknown, delay = 0, ...args: unknown[]): number => {
      if (typeof callback !== 'function') return schedule(callback, delay);
      const run = (...given: unknown[]): void => {
        saves.delete(id);
        busy();
        callback(...given);
      };
      const id: number = schedule(run, delay, ...args);
      if (typing && name === 'setTimeout' && delay <= LONGEST_SAVE_DELAY) saves.set(id, () => run(...args));
      return id;
    });
  }
  for (const name of ['clearTimeout', 'clearInterval']) {
    Reflect.set(window, name, (id: number): void => {
      saves.delete(id);
      cancel(id);
    });
  }
  for (const name of ['alert', 'confirm', 'prompt', 'print']) {
    const show = Reflect.get(window, name);
    Reflect.set(window, name, (...args: unknown[]): unknown => {
      post({ type: 'dialog', open: true });
      try {
        return show(...args);
      } finally {
        post({ type: 'dialog', open: false });
      }
    });
  }

  return {
    busy,
    typed(): void {
      busy();
      typing = true;
    },
    runDelayedSaves(): void {
      for (const [id, run] of [...saves]) {
        cancel(id);
        // A debounce may look at the clock to see whether its time has come.
        const { now } = Date;
        Date.now = () => now() + LONGEST_SAVE_DELAY;
        try {
          run();
        } catch (error) {
          reportError(error);
        }
        Date.now = now;
      }
    },
  };
}
