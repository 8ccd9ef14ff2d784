import { onAbort } from '../../common/abort.ts';
import type { Caller } from '../types.ts';

/** Returns a function that calls `start` once per frame. The teardown runs when that frame is removed. */
export function watchOnce(start: (caller: Caller) => () => void): (caller: Caller) => void {
  const watching = new WeakSet<Caller>();
  return (caller) => {
    if (watching.has(caller) || caller.signal.aborted) return;
    watching.add(caller);
    onAbort(caller.signal, start(caller));
  };
}
