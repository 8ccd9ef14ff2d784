import { logFailure } from '../log/log.ts';
import { oncePerServer } from '../once-per-server.ts';
import { createInstances } from './instances.ts';

/** However often a connector says that it has changed, it is read again only this often. */
const REFRESH_INTERVAL_MS = 2000;

/** Returns this node's connectors, which jobs and agents call too. */
export const getRunningConnectors = oncePerServer((context) => {
  /** The connectors that are being read again, each with whether it has asked for that once more since. */
  const refreshing = new Map<string, boolean>();
  const instances = createInstances(context, refresh);

  async function refresh(id: string): Promise<void> {
    const isUnderWay = refreshing.has(id);
    refreshing.set(id, isUnderWay);
    if (isUnderWay || context.signal.aborted) return;
    await (await import('./manage.ts'))
      .redescribe(context, instances, id)
      .catch(
        (error: unknown) =>
          context.signal.aborted ||
          logFailure('A connector cannot be read again', error, { connectorId: id }),
      );
    setTimeout(() => {
      const isWanted = refreshing.get(id);
      refreshing.delete(id);
      if (isWanted) void refresh(id);
    }, REFRESH_INTERVAL_MS).unref();
  }

  return { instances, refresh };
});
