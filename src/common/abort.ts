/** Runs `stop` when `signal` aborts, or immediately if it has already aborted. */
export function onAbort(signal: AbortSignal, stop: () => void): void {
  if (signal.aborted) stop();
  else signal.addEventListener('abort', stop, { once: true });
}
