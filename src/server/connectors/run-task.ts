import type { ServerContext } from '../context.ts';
import type { Task } from './connector.ts';
import type { Instances } from './instances.ts';
import { invoke, withHealthCheck } from './invoke.ts';
import { failure } from './results.ts';
import { findConnector } from './stored.ts';
import { ensureSubscribed, listInstallers, unsubscribe } from './subscriptions.ts';
import type { TaskRow } from './tasks.ts';

/** Rejects if the task should be tried again. `refresh` reads what a connector offers again. */
export async function runTask(
  context: ServerContext,
  instances: Instances,
  { connector_id, user_id, type, task_json }: TaskRow,
  refresh: (connectorId: string) => void,
): Promise<void> {
  const { db } = context;
  const row = await findConnector(db, 'id', connector_id);
  if (!row) return;
  const instance = instances.get(row);
  if (type === 'heartbeat') {
    await withHealthCheck(context, instance, async (connector, signal) => connector.heartbeat?.(signal));
    // One that has been away may have come back as a new version.
    if (row.problem_json !== null) refresh(row.id);
    return;
  }

  const user = await db
    .selectFrom('users')
    .select(['id', 'name', 'role'])
    .where('id', '=', user_id)
    .executeTakeFirst();
  if (!user) return;
  if (type === 'subscription') {
    const isInstalled = (await listInstallers(db, row.slug, user.id)).length > 0;
    await (isInstalled ? ensureSubscribed : unsubscribe)(context, instance, user);
    return;
  }
  const task: Task = JSON.parse(task_json);
  await invoke(context, instance, {
    user,
    name: `task: ${task.name}`,
    run: async (connector, call) =>
      connector.runTask?.(task, call) ?? failure('not_found', 'This connector runs no tasks.'),
  });
}
