import type { CrashGuard } from './crash-guard.ts';

const CLEAR_AFTER_MS = 3000;
const ASSUME_FROZEN_AFTER_MS = 5000;

/**
 * If frames have their own process, the watchdog can run, and a page that died is no evidence against a
 * widget.
 */
const hasFrameProcessIsolation = (): boolean =>
  /Chrome\//.test(navigator.userAgent) && !/Android/.test(navigator.userAgent);

/**
 * Records that a view is starting, for a few seconds or until `signal` aborts. In browsers where an endless loop
 * freezes the page too, this is the only evidence that the next boot has.
 */
export function markStarting(guard: CrashGuard, key: string, revision: string, signal: AbortSignal): void {
  if (hasFrameProcessIsolation()) return;
  const controller = new AbortController();
  const timer = setTimeout(clear, CLEAR_AFTER_MS);
  function clear(): void {
    clearTimeout(timer);
    controller.abort();
    // The view may have been found to hang in the meantime.
    if (!guard.isBlocked(key, revision)) guard.unblock(key);
  }
  guard.block(key, revision, Date.now() + ASSUME_FROZEN_AFTER_MS);
  signal.addEventListener('abort', clear, { signal: controller.signal });
  // A hidden page may be killed without any further event.
  for (const type of ['pagehide', 'visibilitychange'])
    addEventListener(type, clear, { signal: controller.signal });
}
