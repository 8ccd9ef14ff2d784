import { CONNECTOR_SLUG_PREFIX } from '../../protocol/connector-definition.ts';
import type { ServerContext } from '../context.ts';
import type { Feature } from '../feature.ts';
import { INSTALLS_TOPIC, type InstallChange } from '../sync/records.ts';
import { addAdminRoutes } from './admin-routes.ts';
import { runTask } from './run-task.ts';
import { getRunningConnectors } from './running.ts';
import { findConnector } from './stored.ts';
import { addSubscriptionTask } from './subscriptions.ts';
import { MIGRATIONS } from './tables.ts';
import { startTaskRunner } from './task-runner.ts';
import { TASKS_TOPIC } from './tasks.ts';
import { addUserRoutes } from './user-routes.ts';

export const connectors: Feature = {
  name: 'connectors',
  migrations: MIGRATIONS,
  addRoutes(api, context) {
    const { instances, refresh } = getRunningConnectors(context);
    addAdminRoutes(api, context, instances);
    addUserRoutes(api, context, instances);
    startTaskRunner(context, (row) => runTask(context, instances, row, refresh));
    context.broker.subscribe<InstallChange>(INSTALLS_TOPIC, (change) => followInstall(context, change));
  },
};

/** Every node is told of the change, and the revision makes them all add the same task. */
async function followInstall(
  { db, broker, now }: ServerContext,
  { userId, slug, revision }: InstallChange,
): Promise<void> {
  const row = slug.startsWith(CONNECTOR_SLUG_PREFIX) && (await findConnector(db, 'slug', slug));
  if (!row) return;
  await addSubscriptionTask(db, { connector_id: row.id, user_id: userId }, String(revision), now());
  broker.publish(TASKS_TOPIC, null);
}
