import type { ServerContext } from './context.ts';
import { oncePerServer } from './once-per-server.ts';

type Listener<Args extends unknown[]> = (...args: Args) => Promise<unknown>;

/** Lets a later feature take part in what an earlier one does, without the earlier one importing it. */
interface Hook<Args extends unknown[]> {
  listen(context: ServerContext, listener: Listener<Args>): void;
  /** Awaits this node's listeners in turn. Call it outside a transaction. */
  run(context: ServerContext, ...args: Args): Promise<void>;
}

export function createHook<Args extends unknown[]>(): Hook<Args> {
  const getListeners = oncePerServer((): Listener<Args>[] => []);
  return {
    listen: (context, listener) => void getListeners(context).push(listener),
    async run(context, ...args) {
      for (const listener of getListeners(context)) await listener(...args);
    },
  };
}
