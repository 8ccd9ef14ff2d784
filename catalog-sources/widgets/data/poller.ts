/**
 * Repeats a task at an interval that the user sets. A widget's folder is self-contained, so each widget that needs
 * this file has an identical copy.
 */
import type { PortableMount } from 'deskshop';

/** A longer delay would make `setTimeout` fire at once. */
const MAX_DELAY_MS = 2 ** 31 - 1;

export interface Poller {
  /** Cancels the current run. The next one starts as soon as the widget is visible. */
  restart(): void;
  stop(): void;
}

/**
 * Runs `task` after `restart`, on Refresh, and `getInterval()` milliseconds after each run has ended, but never while
 * the widget is hidden. With no interval it does not repeat.
 */
export function createPoller(
  ctx: Parameters<PortableMount>[1],
  getInterval: () => number | undefined,
  task: (signal: AbortSignal) => Promise<void>,
): Poller {
  let currentRun: AbortController | undefined;
  let endedAt: number | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function schedule(): void {
    clearTimeout(timer);
    if (currentRun || !(ctx.visible?.get() ?? !document.hidden)) return;
    const delay = endedAt === undefined ? 0 : endedAt + (getInterval() ?? Infinity) - Date.now();
    if (delay <= 0) void run();
    else if (delay < Infinity) timer = setTimeout(schedule, Math.min(delay, MAX_DELAY_MS));
  }

  async function run(): Promise<void> {
    currentRun = new AbortController();
    const { signal } = currentRun;
    try {
      await task(signal);
    } finally {
      if (!signal.aborted) {
        currentRun = undefined;
        endedAt = Date.now();
        schedule();
      }
    }
  }

  function restart(): void {
    currentRun?.abort();
    currentRun = undefined;
    endedAt = undefined;
    schedule();
  }

  function restartIfRepeating(): void {
    if (getInterval() !== undefined) restart();
  }

  window.addEventListener('online', restartIfRepeating);
  document.addEventListener('visibilitychange', schedule);
  const teardowns = [ctx.visible?.onChange(schedule), ctx.onRefresh?.(restart)];

  return {
    restart,
    stop() {
      currentRun?.abort();
      clearTimeout(timer);
      window.removeEventListener('online', restartIfRepeating);
      document.removeEventListener('visibilitychange', schedule);
      for (const teardown of teardowns) teardown?.();
    },
  };
}
