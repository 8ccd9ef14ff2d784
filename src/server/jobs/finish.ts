// What follows the end of a run: its history, the jobs that wait for it, and telling the user of a failure.
import { listChained } from '../../protocol/job-trigger.ts';
import type { ServerContext } from '../context.ts';
import { addCount } from '../counts.ts';
import { retryWhileUnavailable } from '../database/retry.ts';
import { notifyUser } from '../extensions/notifications.ts';
import { getCounters } from '../metrics/counters.ts';
import { recoverReply } from '../threads/end-reply.ts';
import { requireThread } from '../threads/threads.ts';
import {
  announceRun,
  pruneRuns,
  type RunInput,
  type RunRow,
  readDetails,
  toEnding,
  updateRun,
} from './runs.ts';
import { type Outcome, SERVER_STOPPED } from './start.ts';
import { type Job, readJob, readState, SUCCESS_EVENT, updateState } from './state.ts';
import { pruneTurns } from './threads.ts';
import { queueChainedRuns, queueEventRuns } from './triggers.ts';

export async function finishRun(context: ServerContext, run: RunRow, outcome: Outcome): Promise<void> {
  const ending = toEnding(outcome.status, outcome.details, context.now());
  const save = (): Promise<boolean> => updateRun(context.db, { id: run.id, status: 'running' }, ending);
  if (await retryWhileUnavailable(context.signal, save)) await followUp(context, run, outcome);
}

/** Fails a run whose node has not renewed its lease. It may have done part of its work, so it is not run again. */
export async function recoverRun(context: ServerContext, id: string, leaseEnd: number): Promise<void> {
  const { db, now } = context;
  const run = await db.selectFrom('job_runs').selectAll().where('id', '=', id).executeTakeFirst();
  if (!run) return;
  const details = { ...readDetails(run), error: SERVER_STOPPED };
  if (!(await updateRun(db, { id, status: 'running', due_at: leaseEnd }, toEnding('failed', details, now()))))
    return;
  const thread = await requireThread(db, run.user_id, run.thread_id ?? '').catch(() => undefined);
  if (thread) await recoverReply(context, thread);
  await followUp(context, run, { status: 'failed', details });
  announceRun(context, run);
}

async function followUp(context: ServerContext, run: RunRow, outcome: Outcome): Promise<void> {
  const { db, config } = context;
  const { user_id: userId, job_id } = run;
  const { status, details, threadId, result } = outcome;
  addCount(getCounters(context).finishedRuns, status, 1);
  await pruneRuns(context, job_id);
  if (threadId) await pruneTurns(db, job_id, threadId, 2 * config.limits.jobHistory);
  const job = await readJob(db, job_id);
  if (!job || run.is_dry) return;
  const input: RunInput = JSON.parse(run.input_json ?? '{}');
  const ancestors = [...(input.ancestors ?? []), job_id];
  if (status === 'succeeded') {
    await updateState(db, job_id, { is_failing: 0 });
    await queueChainedRuns(context, userId, job, listChained(job.definition), { data: result, ancestors });
    await queueEventRuns(
      context,
      { userId, name: SUCCESS_EVENT, data: { job: job.name, result } },
      ancestors,
    );
  } else if (status === 'failed') {
    const { error = '' } = details;
    if (run.trigger !== 'manual' && run.trigger !== 'agent') await reportFailure(context, userId, job, error);
    await queueEventRuns(context, { userId, name: 'job.failed', data: { job: job.name, error } }, ancestors);
  }
}

/** The user is told once, and again only after the job has succeeded in between. */
async function reportFailure(context: ServerContext, userId: string, job: Job, text: string): Promise<void> {
  if ((await readState(context.db, job.id))?.is_failing) return;
  await updateState(context.db, job.id, { is_failing: 1 });
  await notifyUser(context, userId, { title: `The job "${job.name}" has failed`, text });
}
