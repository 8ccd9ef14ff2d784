import { onAbort } from '../common/abort.ts';

/** Stops waiting for work that cannot be cancelled, such as a connector's call. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal.reason);
    onAbort(signal, stop);
    // The signal may outlive any number of calls.
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', stop));
  });
}
