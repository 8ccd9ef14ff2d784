import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A database that does not answer must not keep the process alive. */
const EXIT_TIMEOUT_MS = 8000;
const FLUSH_TIMEOUT_MS = 1000;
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
    const timer = setTimeout(force, EXIT_TIMEOUT_MS + extraMs, 'timeout');
    await close();
    clearTimeout(timer);
    log?.info('Stopped');
    await flushStderr();
    process.exit();
  }

  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
}

/** Exiting drops whatever the reader of a pipe has not yet made room for. */
async function flushStderr(): Promise<void> {
  if (process.stderr.writableLength === 0) return;
  await Promise.race([new Promise((resolve) => process.stderr.write('', resolve)), sleep(FLUSH_TIMEOUT_MS)]);
}
