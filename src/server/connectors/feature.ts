import { errorMessage } from '../../common/errors.ts';
import { CONNECTOR_SLUG_PREFIX } from '../../protocol/connector-definition.ts';
import type { ServerContext } from '../context.ts';
import type { Feature } from '../feature.ts';
import { INSTALLS_TOPIC, type InstallChange } from '../sync/records.ts';
import { addAdminRoutes } from './admin-routes.ts';
import { createInstances } from './instances.ts';
import { runTask } from './run-task.ts';
import { findConnector } from './stored.ts';
import { addSubscriptionTask } from './subscriptions.ts';
import { MIGRATIONS } from './tables.ts';
import { startTaskRunner } from './task-runner.ts';
import { TASKS_TOPIC } from './tasks.ts';
import { addUserRoutes } from './user-routes.ts';

/** However often a connector says that it has changed, it is read again only this often. */
const REFRESH_INTERVAL_MS = 2000;

export const connectors: Feature = {
  name: 'connectors',
  migrations: MIGRATIONS,
  addRoutes(api, context) {
    /** The connectors that are being read again, each with whether it has asked for that once more since. */
    const refreshing = new Map<string, boolean>();
    const instances = createInstances(context, refresh);

    async function refresh(id: string): Promise<void> {
      const isUnderWay = refreshing.has(id);
      refreshing.set(id, isUnderWay);
      if (isUnderWay || context.signal.aborted) return;
      await (await import('./manage.ts'))
        .redescribe(context, instances, id)
        .catch((error: unknown) => context.signal.aborted || console.error(errorMessage(error)));
      setTimeout(() => {
        const isWanted = refreshing.get(id);
        refreshing.delete(id);
        if (isWanted) void refresh(id);
      }, REFRESH_INTERVAL_MS).unref();
    }

    addAdminRoutes(api, context, instances);
    addUserRoutes(api, context, instances);
    startTaskRunner(context, (row) => runTask(context, instances, row, refresh));
    context.broker.subscribe<InstallChange>(INSTALLS_TOPIC, (change) => followInstall(context, change));
  },
};

/** Every node hears of the change, and the revision makes them all add the same task. */
async function followInstall(
  { db, broker, now }: ServerContext,
  { userId, slug, revision }: InstallChange,
): Promise<void> {
  const row = slug.startsWith(CONNECTOR_SLUG_PREFIX) && (await findConnector(db, 'slug', slug));
  if (!row) return;
  await addSubscriptionTask(db, { connector_id: row.id, user_id: userId }, String(revision), now());
  broker.publish(TASKS_TOPIC, null);
}
