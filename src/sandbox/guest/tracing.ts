import type { Post } from './rpc.ts';

export interface Tracer {
  busy(): void;
  /** Records that the user is typing, so that timers set in this task are treated as delayed saves. */
  markTyping(): void;
  /** Runs the timers of the delayed saves immediately. */
  runDelayedSaves(): void;
}

const MAX_SAVE_DELAY_MS = 10_000;

/**
 * Notifies the host when the bundle's code starts to run, and again when that task ends. Frames share a
 * process, so the host needs this to find the frame that froze them all.
 */
export function createTracer(post: Post): Tracer {
  const { setTimeout: nativeSetTimeout, clearTimeout: nativeClearTimeout } = window;
  const delayedSaves = new Map<number, () => void>();
  let running = false;
  let typing = false;
  let reportedAt = 0;

  function busy(): void {
    const now = performance.timeOrigin + performance.now();
    if (running && now - reportedAt < 1) return;
    reportedAt = now;
    post({ type: 'busy', since: now });
    if (running) return;
    running = true;
    nativeSetTimeout(() => {
      running = typing = false;
      post({ type: 'idle' });
    });
  }

  for (const name of ['setTimeout', 'setInterval']) {
    const schedule = Reflect.get(window, name);
    Reflect.set(window, name, (callback: unknown, delay = 0, ...args: unknown[]): number => {
      if (typeof callback !== 'function') return schedule(callback, delay);
      const run = (...callbackArgs: unknown[]): void => {
        delayedSaves.delete(id);
        busy();
        callback(...callbackArgs);
      };
      const id: number = schedule(run, delay, ...args);
      if (typing && name === 'setTimeout' && delay <= MAX_SAVE_DELAY_MS)
        delayedSaves.set(id, () => run(...args));
      return id;
    });
  }
  for (const name of ['clearTimeout', 'clearInterval']) {
    Reflect.set(window, name, (id: number): void => {
      delayedSaves.delete(id);
      nativeClearTimeout(id);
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
    markTyping(): void {
      busy();
      typing = true;
    },
    runDelayedSaves(): void {
      for (const [id, run] of [...delayedSaves]) {
        nativeClearTimeout(id);
        // A debounce may check the clock to see whether its delay has passed.
        const { now } = Date;
        Date.now = () => now() + MAX_SAVE_DELAY_MS;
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
