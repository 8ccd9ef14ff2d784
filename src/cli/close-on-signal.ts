import type { Logger } from 'pino';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A database that does not answer must not keep the process alive. */
const EXIT_TIMEOUT_MS = 8000;
/** `npm start` passes on a Ctrl+C that the terminal has delivered already, which is not a second one. */
const ECHO_MS = 250;

/** Exits with 0 once `close` has ended. A second signal, or a `close` that takes too long, exits with 1 at once. */
export function closeOnSignal(
  close: () => Promise<void>,
  { log, extraMs = 0 }: { log?: Logger; extraMs?: number } = {},
): void {
  let firstSignalAt: number | undefined;

  function force(reason: string): void {
    log?.error({ reason }, 'Stopped by force');
    process.exit(1);
  }

  async function onSignal(signal: NodeJS.Signals): Promise<void> {
    if (firstSignalAt !== undefined) {
      if (performance.now() - firstSignalAt > ECHO_MS) force('second_signal');
      return;
    }
    firstSignalAt = performance.now();
    log?.info({ signal }, 'Stopping');
    setTimeout(force, EXIT_TIMEOUT_MS + extraMs, 'timeout');
    await close();
    log?.info('Stopped');
    process.exit();
  }

  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
}
