// Runs a claimed run as a reply in its thread, within its time limit.

import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import { shorten } from '../../common/shorten.ts';
import type { User } from '../../protocol/accounts.ts';
import { DEFAULT_JOB_SECONDS } from '../../protocol/jobs.ts';
import type { Turn } from '../../protocol/threads.ts';
import { findUser, toUser } from '../accounts/users.ts';
import type { ServerContext } from '../context.ts';
import { isUnavailable, retryWhileUnavailable } from '../database/retry.ts';
import { describeFailure } from '../describe-failure.ts';
import { type Reply, startReply, stopReply } from '../threads/reply.ts';
import { requireThread } from '../threads/threads.ts';
import { type RunDetails, type RunInput, type RunRow, updateRun } from './runs.ts';
import { type Job, readJob } from './state.ts';
import { findRunThread } from './threads.ts';

/** A client that connects right after the 202 misses nothing, even if the run has ended by then. */
const REPLAY_MS = 5000;
const MAX_OUTPUT_LENGTH = 4000;
export const SERVER_STOPPED = 'The server stopped during this run. It is not run again.';

export interface Outcome {
  status: RunRow['status'];
  details: RunDetails;
  threadId?: string;
  result?: unknown;
}

export interface ActiveRun {
  context: ServerContext;
  user: User;
  job: Job;
  isDry: boolean;
  /** What the trigger has brought. */
  data: unknown;
  /** Its signal also aborts at the time limit. */
  reply: Reply;
}

/** Does a run's work, and returns its result. It is passed in, because agents both work for jobs and start them. */
export type Perform = (run: ActiveRun) => Promise<unknown>;

export interface RunningJob {
  /** It never rejects. */
  outcome: Promise<Outcome>;
}

const CAUSES: Record<RunRow['trigger'], string> = {
  cron: 'on its schedule',
  manual: 'now',
  agent: 'as an agent has asked',
  chain: 'after another job',
  event: 'for an event',
  webhook: 'for its webhook',
};

const end = (status: RunRow['status'], error?: string): RunningJob => ({
  outcome: Promise.resolve({ status, details: { error } }),
});

/**
 * Returns nothing if the run has to wait, because its thread has a reply under way or the database is away. It never
 * rejects.
 */
export function startRun(
  context: ServerContext,
  run: RunRow,
  stopSignal: AbortSignal,
  perform: Perform,
): Promise<RunningJob | undefined> {
  return start(context, run, stopSignal, perform).catch((error: unknown) => {
    const isBusy = error instanceof DeskshopError && error.code === 'conflict';
    return isBusy || isUnavailable(error)
      ? undefined
      : end('failed', describeFailure("A job's start", error));
  });
}

async function start(
  context: ServerContext,
  run: RunRow,
  stopSignal: AbortSignal,
  perform: Perform,
): Promise<RunningJob> {
  const { db } = context;
  const job = await readJob(db, run.job_id);
  const userRow = await findUser(db, run.user_id);
  if (!job || !userRow) return end('stopped');
  if (!job.enabled && run.trigger !== 'manual')
    return end('skipped', 'The job was disabled while this run waited.');
  const thread =
    (await requireThread(db, run.user_id, run.thread_id ?? '').catch(() => undefined)) ??
    (await findRunThread(context, run.user_id, job, run.trigger));
  const { data }: RunInput = JSON.parse(run.input_json ?? '{}');
  let result: unknown;

  const write = async (reply: Reply): Promise<void> => {
    const details_json = JSON.stringify({ turn_id: reply.prompt.id } satisfies RunDetails);
    await retryWhileUnavailable(reply.signal, () =>
      updateRun(db, { id: run.id, status: 'running' }, { thread_id: thread.id, details_json }),
    );
    onAbort(stopSignal, () => reply.signal.aborted || stopReply(context, thread.id));
    const active = { context, user: toUser(userRow), job, isDry: run.is_dry === 1, data };
    result = await withTimeLimit(job, reply.signal, (signal) =>
      perform({ ...active, reply: { ...reply, signal } }),
    );
  };

  const content = `${run.is_dry ? 'Dry-run' : 'Run'} the job "${job.name}" ${CAUSES[run.trigger]}.`;
  const options = { prompt: { role: 'system', content }, agentId: null, replayMs: REPLAY_MS } as const;
  const { prompt, finished } = await startReply(context, thread, options, write);
  return {
    outcome: finished.then((turn) => ({ ...toOutcome(context, prompt, turn), threadId: thread.id, result })),
  };
}

async function withTimeLimit<T>(
  { definition: { max_duration = DEFAULT_JOB_SECONDS } }: Job,
  outer: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const message = `The run was cancelled after ${max_duration} s. If it needs longer, raise the job's max_duration.`;
  const timeout = new DeskshopError('timeout', message);
  const timer = setTimeout(() => controller.abort(timeout), max_duration * 1000);
  onAbort(outer, () => controller.abort());
  try {
    return await work(controller.signal);
  } catch (error) {
    throw controller.signal.reason === timeout ? timeout : error;
  } finally {
    clearTimeout(timer);
  }
}

function toOutcome({ signal }: ServerContext, prompt: Turn, turn: Turn | undefined): Outcome {
  if (!turn)
    return { status: 'failed', details: { error: "The run's thread was deleted, or could not be saved." } };
  const isCutShort = turn.status === 'stopped' && signal.aborted;
  return {
    status: isCutShort ? 'failed' : turn.status === 'done' ? 'succeeded' : turn.status,
    details: {
      turn_id: prompt.id,
      output: shorten(turn.content.trim(), MAX_OUTPUT_LENGTH),
      error: isCutShort ? SERVER_STOPPED : turn.error,
      cost_usd: turn.cost_usd,
    },
  };
}
