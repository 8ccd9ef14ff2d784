// Starting and stopping a job on request.
import { DeskshopError } from '../../common/errors.ts';
import type { StartedRun } from '../../protocol/jobs.ts';
import type { ServerContext } from '../context.ts';
import { rateLimitError } from '../http/errors.ts';
import { requireJob } from './read.ts';
import { getRunner } from './runner.ts';
import { announceRun, editQueue, insertRun, pruneRuns, type RunRow, readDetails, toEnding } from './runs.ts';
import type { Job } from './state.ts';
import { findRunThread } from './threads.ts';
import { findLoopRefusal } from './triggers.ts';

/** The user may run a disabled job, to try it before enabling it. */
export async function runJobForUser(
  context: ServerContext,
  userId: string,
  name: string,
  isDry = false,
): Promise<StartedRun> {
  return requestRun(context, userId, await requireJob(context, userId, name), 'manual', isDry);
}

/** For an agent's tool. Even a dry run makes requests, so a disabled job is refused both. */
export async function runJobForAgent(
  context: ServerContext,
  userId: string,
  name: string,
  isDry = false,
): Promise<StartedRun> {
  const job = await requireJob(context, userId, name);
  if (job.enabled) return requestRun(context, userId, job, 'agent', isDry);
  throw new DeskshopError(
    'forbidden',
    `The job "${job.name}" is disabled. Only the user can try it or enable it.`,
  );
}

async function requestRun(
  context: ServerContext,
  userId: string,
  job: Job,
  trigger: 'manual' | 'agent',
  isDry: boolean,
): Promise<StartedRun> {
  const threadId = (await findRunThread(context, userId, job, trigger)).id;
  const refusal = trigger === 'agent' ? await findLoopRefusal(context, job) : undefined;
  const run = await editQueue(context.db, userId, async (trx) =>
    requireQueued(await insertRun(context, trx, userId, job, { trigger, isDry, threadId, refusal })),
  );
  // If it can start, it does so before the reply. A socket that opens then is sent this run, and not the last.
  if (!(await getRunner(context).tryStart(run))) announceRun(context, run);
  return { job: job.name, dry: isDry, threadId, status: 'started', runId: run.id };
}

export function requireQueued(run: RunRow): RunRow {
  if (run.status === 'queued') return run;
  throw rateLimitError(String(readDetails(run).error), 60);
}

/** Stops a job's running run and drops its queued ones, or only the run with `runId`. Returns how many it found. */
export async function stopRuns(
  context: ServerContext,
  userId: string,
  job: Job,
  runId?: string,
): Promise<number> {
  const count = await editQueue(context.db, userId, async (trx) => {
    const query = trx
      .updateTable('job_runs')
      .where((where) => where.and({ job_id: job.id, ...(runId && { id: runId }) }))
      .returning('id');
    const running = await query.set({ is_stopping: 1 }).where('status', '=', 'running').execute();
    const ending = toEnding('stopped', {}, context.now());
    return running.length + (await query.set(ending).where('status', '=', 'queued').execute()).length;
  });
  await pruneRuns(context, job.id);
  announceRun(context, { user_id: userId, job_id: job.id });
  return count;
}
