// The table of runs, which is both the queue and the history.

import { randomId } from '../../common/random-id.ts';
import { JOB_PRIORITIES, type JobRun } from '../../protocol/jobs.ts';
import type { ServerContext } from '../context.ts';
import type { Database, Tables } from '../database/database.ts';
import { readNextPosition } from '../database/position.ts';
import { editExtensions } from '../extensions/lock.ts';
import { announce } from '../threads/announce.ts';
import type { Job } from './state.ts';

export type RunRow = Tables['job_runs'];
export type RunDetails = Pick<JobRun, 'turn_id' | 'output' | 'error' | 'cost_usd'>;

export interface RunInput {
  /** What a webhook, an event or the job before it has sent. */
  data?: unknown;
  /** The ids of the jobs that have led to this run. */
  ancestors?: string[];
}

interface NewRun extends RunInput {
  trigger: RunRow['trigger'];
  isDry?: boolean;
  threadId?: string;
  /** Records the run as skipped, for this reason. */
  refusal?: string;
}

/** Tells every node to look at the queue. */
export const JOBS_TOPIC = 'jobs';
export const UNFINISHED = ['queued', 'running'] as const;

export function announceRun(context: ServerContext, run: Pick<RunRow, 'user_id' | 'job_id'>): void {
  context.broker.publish(JOBS_TOPIC, null);
  announce(context, run.user_id, { type: 'job-updated', id: run.job_id });
}

/**
 * Runs a change to an account's queue, with no other under way on any node. It shares the records' lock, because a
 * change to a job takes the same rows in the other order, and on PostgreSQL the two would deadlock.
 */
export const editQueue = editExtensions;

export function listUnfinished(
  db: Database,
  userId: string,
): Promise<Pick<RunRow, 'id' | 'job_id' | 'status' | 'trigger' | 'thread_id'>[]> {
  return db
    .selectFrom('job_runs')
    .select(['id', 'job_id', 'status', 'trigger', 'thread_id'])
    .where('user_id', '=', userId)
    .where('status', 'in', UNFINISHED)
    .execute();
}

/** Adds a run, inside `editQueue`. If the queue is full, its status is `skipped`, and its details say why. */
export async function insertRun(
  context: ServerContext,
  trx: Database,
  userId: string,
  job: Job,
  { trigger, isDry, threadId, refusal: given, ...input }: NewRun,
): Promise<RunRow> {
  const { jobQueue, accountJobQueue } = context.config.limits;
  const now = context.now();
  const waiting = (await listUnfinished(trx, userId)).filter(({ status }) => status === 'queued');
  const refusal =
    given ??
    (waiting.filter(({ job_id }) => job_id === job.id).length >= jobQueue
      ? `${jobQueue} runs of "${job.name}" are waiting already.`
      : waiting.length >= accountJobQueue
        ? `${accountJobQueue} runs of this account's jobs are waiting already.`
        : undefined);
  const position = await readNextPosition(trx, 'job_runs', userId);
  const row: RunRow = {
    id: `run_${randomId()}`,
    job_id: job.id,
    user_id: userId,
    status: refusal ? 'skipped' : 'queued',
    trigger,
    thread_id: threadId ?? null,
    is_dry: isDry ? 1 : 0,
    is_stopping: 0,
    priority: JOB_PRIORITIES.indexOf(job.definition.priority ?? 'normal'),
    position,
    due_at: refusal ? null : now,
    input_json: refusal ? null : JSON.stringify(input),
    details_json: JSON.stringify({ error: refusal } satisfies RunDetails),
    created_at: now,
    started_at: null,
    finished_at: refusal ? now : null,
  };
  // Only the latest refusal for one reason is kept, so that a flood cannot push the real runs out of the history.
  const { job_id, status, details_json } = row;
  if (refusal)
    await trx
      .deleteFrom('job_runs')
      .where((where) => where.and({ job_id, status, details_json }))
      .execute();
  await trx.insertInto('job_runs').values(row).execute();
  return row;
}

export async function queueRun(
  context: ServerContext,
  userId: string,
  job: Job,
  run: NewRun,
): Promise<RunRow> {
  const row = await editQueue(context.db, userId, (trx) => insertRun(context, trx, userId, job, run));
  announceRun(context, row);
  return row;
}

/** Changes a run only if it is still as `expected` says, and returns whether it was. */
export async function updateRun(
  db: Database,
  expected: Pick<RunRow, 'id' | 'status'> & Partial<Pick<RunRow, 'due_at' | 'started_at'>>,
  change: Partial<RunRow>,
): Promise<boolean> {
  const query = db.updateTable('job_runs').set(change).returning('id');
  return (await query.where((where) => where.and(expected)).execute()).length > 0;
}

export function toEnding(status: RunRow['status'], details: RunDetails, now: number): Partial<RunRow> {
  return { status, details_json: JSON.stringify(details), due_at: null, input_json: null, finished_at: now };
}

export async function pruneRuns({ db, config }: ServerContext, jobId: string): Promise<void> {
  const kept = db
    .selectFrom('job_runs')
    .select('id')
    .where('job_id', '=', jobId)
    .where('status', 'not in', UNFINISHED)
    .orderBy('position', 'desc')
    .limit(config.limits.jobHistory);
  await db
    .deleteFrom('job_runs')
    .where('job_id', '=', jobId)
    .where('status', 'not in', UNFINISHED)
    .where('id', 'not in', kept)
    .execute();
}

export function readDetails(row: Pick<RunRow, 'details_json'>): RunDetails {
  return JSON.parse(row.details_json);
}

export function toRun(row: RunRow, job: string): JobRun {
  const { id, status, trigger, thread_id, started_at, finished_at } = row;
  return {
    ...{ id, job, status, trigger, dry: row.is_dry === 1, thread_id },
    created_at: new Date(row.created_at).toISOString(),
    started_at: toTime(started_at),
    finished_at: toTime(finished_at),
    duration_ms: started_at === null || finished_at === null ? null : finished_at - started_at,
    ...readDetails(row),
  };
}

export function toTime(time: number | null | undefined): string | null {
  return typeof time === 'number' ? new Date(time).toISOString() : null;
}
