import { onAbort } from '../common/abort.ts';

/** Stops waiting for work that cannot be cancelled, such as a connector's call. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return Promise.race([
    work,
    new Promise<never>((_, reject) => onAbort(signal, () => reject(signal.reason))),
  ]);
}
