// The table of what is due later. `task-runner.ts` works through it.
import { DeskshopError } from '../../common/errors.ts';
import type { ServerContext } from '../context.ts';
import type { Database, Tables } from '../database/database.ts';
import { loadCron } from '../scheduling/cron.ts';
import { hashText } from '../sync/keys.ts';
import type { Description, Task } from './connector.ts';

export type TaskRow = Tables['connector_tasks'];
type TaskScope = Pick<TaskRow, 'connector_id' | 'user_id'>;

/** Tells every node that something has been added. */
export const TASKS_TOPIC = 'connector-tasks';
const MAX_TASK_LENGTH = 1_000_000;

export function createTaskRow(scope: TaskScope, type: TaskRow['type'], task: Task, dueAt: number): TaskRow {
  const { connector_id, user_id } = scope;
  const id = hashText(JSON.stringify([connector_id, user_id, type, task.key]));
  const task_json = JSON.stringify(task);
  return { id, connector_id, user_id, type, task_json, cron: null, due_at: Math.round(dueAt), attempts: 0 };
}

/** A row whose id is waiting already is left out. */
export async function insertTask(db: Database, row: TaskRow): Promise<void> {
  await db
    .insertInto('connector_tasks')
    .values(row)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function addTask(
  { db, broker, config, now }: ServerContext,
  scope: TaskScope,
  task: Task,
  delayMs: number,
): Promise<void> {
  const row = createTaskRow(scope, 'task', task, now() + delayMs);
  if (row.task_json.length > MAX_TASK_LENGTH)
    throw new DeskshopError(
      'too_large',
      `The state of ${task.name} is over 1 MB, so it cannot be kept for later.`,
    );
  const { count } = await db
    .selectFrom('connector_tasks')
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .where((where) => where.and(scope))
    .executeTakeFirstOrThrow();
  if (count >= config.limits.connectorTasks)
    throw new DeskshopError('quota_exceeded', `${count} of this connector's tasks are waiting already.`);
  await insertTask(db, row);
  broker.publish(TASKS_TOPIC, null);
}

/** Gives a user exactly these schedules. One that has not changed keeps its time. */
export async function setSchedules(
  db: Database,
  scope: TaskScope,
  schedules: Description['schedules'] = [],
  now: number,
): Promise<void> {
  const rows: TaskRow[] = [];
  for (const { name, cron } of schedules) {
    const dueAt = (await loadCron()).findNext(cron, now);
    const task = { name, payload: null, key: `${name} ${cron}` };
    if (dueAt !== undefined) rows.push({ ...createTaskRow(scope, 'schedule', task, dueAt), cron });
  }
  await db
    .deleteFrom('connector_tasks')
    .where((where) => where.and({ ...scope, type: 'schedule' }))
    .where('id', 'not in', ['', ...rows.map(({ id }) => id)])
    .execute();
  for (const row of rows) await insertTask(db, row);
}
