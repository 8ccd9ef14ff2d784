// Starts each queued run on one node, and notices the runs of nodes that have died.
import type { ServerContext } from '../context.ts';
import { retryWhileUnavailable } from '../database/retry.ts';
import { logFailure } from '../log/log.ts';
import { startTimerLoop } from '../scheduling/timer-loop.ts';
import { LEASE_MS } from '../threads/reply.ts';
import { finishRun, recoverRun } from './finish.ts';
import {
  announceRun,
  editQueue,
  JOBS_TOPIC,
  listUnfinished,
  type RunRow,
  UNFINISHED,
  updateRun,
} from './runs.ts';
import { type Perform, type RunningJob, startRun } from './start.ts';
import { queueDueRuns } from './triggers.ts';

const HEARTBEAT_MS = 10_000;
const BUSY_THREAD_DELAY_MS = 1000;

type Waiting = Pick<RunRow, 'id' | 'user_id' | 'job_id'>;

interface Runner {
  /** Looks at the schedules and the queue again. */
  wake(): void;
  /** Starts a queued run if the limits allow it now, and returns whether it has left the queue. */
  tryStart(run: Waiting): Promise<boolean>;
}

const runners = new WeakMap<ServerContext, Runner>();

export const getRunner = (context: ServerContext): Runner => runners.get(context) as Runner;

export function startRunner(context: ServerContext, perform: Perform): void {
  const { db, broker, now, signal } = context;
  const { accountRunningJobs, nodeRunningJobs } = context.config.limits;
  /** This node's runs, from their claim until their end is saved. */
  const running = new Map<string, { jobId: string; stopper: AbortController; done: Promise<void> }>();

  function claim({ id, user_id, job_id }: Waiting): Promise<RunRow | undefined> {
    return editQueue(db, user_id, async (trx) => {
      const others = (await listUnfinished(trx, user_id)).filter(({ status }) => status === 'running');
      if (others.length >= accountRunningJobs || others.some((run) => run.job_id === job_id))
        return undefined;
      return trx
        .updateTable('job_runs')
        .set({ status: 'running', started_at: now(), due_at: now() + LEASE_MS })
        .where((where) => where.and({ id, status: 'queued' }))
        .returningAll()
        .executeTakeFirst();
    });
  }

  async function tryStart(waiting: Waiting): Promise<boolean> {
    // A run that has ended may still be starting its chains, or reporting its failure.
    const isBusy =
      running.size >= nodeRunningJobs || [...running.values()].some(({ jobId }) => jobId === waiting.job_id);
    const run = isBusy || signal.aborted ? undefined : await claim(waiting);
    if (!run) return false;
    const stopper = new AbortController();
    const started = startRun(context, run, stopper.signal, perform);
    const done = follow(run, started)
      .catch(report)
      .finally(() => {
        running.delete(run.id);
        announceRun(context, run);
      });
    running.set(run.id, { jobId: run.job_id, stopper, done });
    const hasStarted = (await started) !== undefined;
    if (hasStarted) announceRun(context, run);
    else await done;
    return hasStarted;
  }

  async function follow(run: RunRow, started: Promise<RunningJob | undefined>): Promise<void> {
    const job = await started;
    if (job) return finishRun(context, run, await job.outcome);
    const change = { status: 'queued', started_at: null, due_at: now() + BUSY_THREAD_DELAY_MS } as const;
    // Another node may have claimed it between two attempts.
    await retryWhileUnavailable(signal, () =>
      updateRun(db, { id: run.id, status: 'running', started_at: run.started_at }, change),
    );
  }

  /** Starts what is due, and returns how long it is until more may be. */
  async function check(): Promise<number | undefined> {
    const times = [(await queueDueRuns(context)) ?? Infinity];
    const ownRuns = [...running];
    const runs = await db
      .selectFrom('job_runs')
      .select(['id', 'user_id', 'job_id', 'status', 'is_stopping', 'due_at'])
      .where('status', 'in', UNFINISHED)
      .$narrowType<{ due_at: number }>()
      .orderBy('priority', 'desc')
      .orderBy('position')
      .execute();
    const active = runs.filter(({ status }) => status === 'running');
    // A run that is missing here has been deleted with its job, or taken for dead by another node.
    for (const [id, { stopper }] of ownRuns)
      if (active.find((run) => run.id === id)?.is_stopping !== 0) stopper.abort();

    for (const { id, due_at } of active) {
      const isOwn = running.has(id);
      const actAt = isOwn ? due_at - LEASE_MS + HEARTBEAT_MS : due_at;
      times.push(actAt);
      if (actAt > now()) continue;
      if (isOwn) await updateRun(db, { id, status: 'running' }, { due_at: now() + LEASE_MS });
      else await recoverRun(context, id, due_at);
    }

    const queued = runs.filter(({ status }) => status === 'queued');
    times.push(...queued.map(({ due_at }) => due_at).filter((time) => time > now()));
    const ready = queued.filter(({ due_at }) => due_at <= now());
    for (const run of takeTurns(ready, active, accountRunningJobs)) await tryStart(run);
    const next = times.reduce((a, b) => Math.min(a, b));
    return next === Infinity ? undefined : Math.max(0, next - now());
  }

  function report(error: unknown): void {
    if (!signal.aborted) logFailure("Jobs' runs cannot be read or saved", error);
  }

  const wake = startTimerLoop(context, check, report);
  broker.subscribe(JOBS_TOPIC, wake, wake);
  context.onClose(() => Promise.all([...running.values()].map(({ done }) => done)));
  runners.set(context, { wake, tryStart });
}

/**
 * Returns the runs that may start, each job's first, in the order to try them. The accounts with the fewest runs under
 * way come first, so that a priority counts only within an account.
 */
export function takeTurns<Run extends Waiting>(ready: Run[], active: Waiting[], perAccount: number): Run[] {
  const busyJobs = new Set<string>();
  const counts = new Map<string, number>();
  function take({ user_id, job_id }: Waiting): number {
    const turn = counts.get(user_id) ?? 0;
    counts.set(user_id, turn + 1);
    busyJobs.add(job_id);
    return turn;
  }
  for (const run of active) take(run);
  return ready
    .flatMap((run) => (busyJobs.has(run.job_id) ? [] : { run, turn: take(run) }))
    .filter(({ turn }) => turn < perAccount)
    .sort((a, b) => a.turn - b.turn)
    .map(({ run }) => run);
}
