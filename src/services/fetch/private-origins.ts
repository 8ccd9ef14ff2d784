import { onAbort } from '../../common/abort.ts';
import type { Caller } from '../types.ts';

/** Tracks the frames that wait for an administrator to allow a private origin. Get it with `getService`. */
interface PrivateOrigins {
  /** Offers the approval on the frame's card. */
  offer(caller: Caller, origin: string): void;
  onRefused(listener: (origin: string) => void): () => void;
  /** Restarts the frames that these origins were refused to, or without any, all that wait. */
  retry(origins?: string[]): void;
}

export function createPrivateOrigins(): PrivateOrigins {
  const refused = new Map<Caller, Set<string>>();
  const listeners = new Set<(origin: string) => void>();
  return {
    offer(caller, origin) {
      const isNew = !refused.has(caller);
      refused.set(caller, (refused.get(caller) ?? new Set<string>()).add(origin));
      if (isNew) onAbort(caller.signal, () => refused.delete(caller));
      caller.offer(`private:${origin}`);
      for (const listener of listeners) listener(origin);
    },
    onRefused(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    retry(origins) {
      for (const [caller, waitingFor] of refused)
        if (!origins || origins.some((origin) => waitingFor.has(origin))) caller.activity.restart();
    },
  };
}
