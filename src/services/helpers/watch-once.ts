import { onAbort } from '../../common/abort.ts';
import type { Caller } from '../types.ts';

/** Gives a function that calls `start` once for each frame, and its teardown when that frame goes. */
export function watchOnce(start: (caller: Caller) => () => void): (caller: Caller) => void {
  const watching = new WeakSet<Caller>();
  return (caller) => {
    if (watching.has(caller) || caller.signal.aborted) return;
    watching.add(caller);
    onAbort(caller.signal, start(caller));
  };
}
