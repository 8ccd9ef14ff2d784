import { onAbort } from '../../common/abort.ts';
import type { ServerContext } from '../context.ts';

const RETRY_MS = 10_000;
/** `setTimeout` cannot wait for over 24 days, and does not count the time that the machine sleeps. */
const MAX_WAIT_MS = 3_600_000;

/**
 * Calls `startDue` now, and again after as many milliseconds as it returns. If it returns nothing, no timer is set.
 * The returned function calls it sooner. Calls never overlap, and the last one ends before the database closes.
 */
export function startTimerLoop(
  { signal, onClose }: ServerContext,
  startDue: () => Promise<number | undefined>,
  report: (error: unknown) => void,
): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let checking: Promise<void> | undefined;
  let isStale = false;

  async function check(): Promise<void> {
    const waitMs = await startDue().catch((error: unknown) => {
      report(error);
      return RETRY_MS;
    });
    const delayMs = isStale ? 0 : waitMs;
    checking = undefined;
    if (delayMs !== undefined) timer = setTimeout(wake, Math.min(delayMs, MAX_WAIT_MS)).unref();
  }

  function wake(): void {
    if (signal.aborted) return;
    isStale = checking !== undefined;
    clearTimeout(timer);
    checking ??= check();
  }

  onAbort(signal, () => clearTimeout(timer));
  onClose(async () => checking);
  wake();
  return wake;
}
