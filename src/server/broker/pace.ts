import type { ServerContext } from '../context.ts';
import { oncePerServer } from '../once-per-server.ts';

const INTERVAL_MS = 100;
const CALLS_PER_INTERVAL = 20;

const getPacer = oncePerServer(({ signal }) => {
  const waiting = new Set<() => void>();
  let timer: ReturnType<typeof setTimeout> | undefined;

  function runSome(): void {
    timer = waiting.size > 0 && !signal.aborted ? setTimeout(runSome, INTERVAL_MS).unref() : undefined;
    if (!timer) return;
    for (const call of [...waiting].slice(0, CALLS_PER_INTERVAL)) {
      waiting.delete(call);
      call();
    }
  }

  return (call: () => void): void => {
    waiting.add(call);
    timer ??= setTimeout(runSome).unref();
  };
});

/**
 * Runs `catchUp` in its turn, and once however often it is passed while it waits. A node misses messages for all its
 * sockets at one moment, and each that it tells makes queries and requests.
 */
export function paceCatchUp(context: ServerContext, catchUp: () => void): void {
  getPacer(context)(catchUp);
}
