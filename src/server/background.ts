import type { ServerContext } from './context.ts';
import { oncePerServer } from './once-per-server.ts';

const getUnfinished = oncePerServer((context) => {
  const unfinished = new Set<Promise<unknown>>();
  context.onClose(() => Promise.all(unfinished));
  return unfinished;
});

/** Keeps the database open until `work` has ended. It must not reject, and must end soon after the server's signal. */
export function finishBeforeClose<T>(context: ServerContext, work: Promise<T>): Promise<T> {
  const unfinished = getUnfinished(context);
  unfinished.add(work);
  return work.finally(() => unfinished.delete(work));
}
