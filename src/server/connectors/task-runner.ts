import type { ServerContext } from '../context.ts';
import { type Database, writeTransaction } from '../database/database.ts';
import { retryWhileUnavailable } from '../database/retry.ts';
import { logFailure } from '../log/log.ts';
import { loadCron } from '../scheduling/cron.ts';
import { startTimerLoop } from '../scheduling/timer-loop.ts';
import type { Task } from './connector.ts';
import { createTaskRow, insertTask, TASKS_TOPIC, type TaskRow } from './tasks.ts';

const MAX_ATTEMPTS = 5;
/** The delays before the second and later attempts. */
const RETRY_DELAYS_MS = [5000, 30_000, 120_000, 600_000];
const HEARTBEAT_MS = 300_000;
/** A slow connector holds up only its own tasks. */
const MAX_RUNNING_PER_CONNECTOR = 4;
const BATCH_SIZE = 50;

/** Runs each task on one node when it is due. `run` rejects if the task should be tried again. */
export function startTaskRunner(context: ServerContext, run: (row: TaskRow) => Promise<void>): void {
  const { db, broker, config, now, signal } = context;
  /** A task may subscribe its user first, which is a second call. */
  const leaseMs = 2 * config.limits.connectorCallMs + 30_000;
  /** The connector of each task that this node is running. A machine that sleeps can outlast a lease. */
  const running = new Map<string, string>();
  const finishing = new Set<Promise<void>>();
  const isFull = (connectorId: string): boolean =>
    [...running.values()].filter((id) => id === connectorId).length >= MAX_RUNNING_PER_CONNECTOR;

  /** Changes a row only if no other node has since it was read. */
  async function claim(trx: Database, row: TaskRow, change: Partial<TaskRow>): Promise<boolean> {
    const { id, due_at, attempts } = row;
    const query = trx.updateTable('connector_tasks').set(change).returning('id');
    return (await query.where((where) => where.and({ id, due_at, attempts })).execute()).length > 0;
  }

  /** Turns a due schedule into a task. Times that were missed while the server was down give one run. */
  async function advanceSchedule(row: TaskRow): Promise<void> {
    const nextAt = (await loadCron()).findNext(row.cron ?? '', now()) ?? Number.MAX_SAFE_INTEGER;
    const { name }: Task = JSON.parse(row.task_json);
    const task = { name, payload: null, key: `${name}@${new Date(row.due_at).toISOString()}` };
    await writeTransaction(db, async (trx) => {
      if (await claim(trx, row, { due_at: nextAt }))
        await insertTask(trx, createTaskRow(row, 'task', task, now()));
    });
  }

  async function finish(row: TaskRow, hasFailed: boolean): Promise<void> {
    if (row.type === 'heartbeat') await claim(db, row, { due_at: now() + HEARTBEAT_MS, attempts: 0 });
    else if (hasFailed && signal.aborted) await claim(db, row, { due_at: now(), attempts: row.attempts - 1 });
    else if (hasFailed && row.attempts < MAX_ATTEMPTS)
      await claim(db, row, { due_at: now() + (RETRY_DELAYS_MS[row.attempts - 1] ?? 0) });
    else await db.deleteFrom('connector_tasks').where('id', '=', row.id).execute();
  }

  async function runClaimed(row: TaskRow): Promise<void> {
    running.set(row.id, row.connector_id);
    // A task that has taken the server down with it five times is dropped.
    const attempt = row.attempts > MAX_ATTEMPTS && row.type !== 'heartbeat' ? Promise.resolve() : run(row);
    const hasFailed = await attempt.then(
      () => false,
      () => true,
    );
    // A task whose end is not saved would run again.
    await retryWhileUnavailable(signal, () => finish(row, hasFailed)).catch(report);
    running.delete(row.id);
    check();
  }

  /** Starts what is due, and returns how long it is until more is. */
  async function startDueTasks(): Promise<number | undefined> {
    const rows = await db
      .selectFrom('connector_tasks')
      .select(['id', 'connector_id', 'due_at'])
      .where('connector_id', 'not in', ['', ...[...running.values()].filter(isFull)])
      .where('id', 'not in', ['', ...running.keys()])
      .orderBy('due_at')
      .limit(BATCH_SIZE)
      .execute();
    const [first] = rows;
    if (!first || first.due_at > now()) return first && first.due_at - now();
    for (const { id, connector_id, due_at } of rows) {
      if (due_at > now() || isFull(connector_id) || signal.aborted) continue;
      const query = db.selectFrom('connector_tasks').selectAll();
      const row = await query.where((where) => where.and({ id, due_at })).executeTakeFirst();
      if (!row) continue;
      const lease = { due_at: now() + leaseMs, attempts: row.attempts + 1 };
      if (row.type === 'schedule') await advanceSchedule(row);
      else if (await claim(db, row, lease)) {
        const done: Promise<void> = runClaimed({ ...row, ...lease }).finally(() => finishing.delete(done));
        finishing.add(done);
      }
    }
    return 0;
  }

  function report(error: unknown): void {
    if (!signal.aborted) logFailure("Connectors' tasks cannot be read or saved", error);
  }

  const check = startTimerLoop(context, startDueTasks, report);
  broker.subscribe(TASKS_TOPIC, check, check);
  // A task that the shutdown cuts short is handed back, so that it need not wait for its lease to end.
  context.onClose(() => Promise.all(finishing));
}
