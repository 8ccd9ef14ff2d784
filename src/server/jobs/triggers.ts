// Turns due times, events and finished runs into queued runs.
import { readTrigger } from '../../protocol/job-trigger.ts';
import type { TriggerDefinition } from '../../protocol/jobs.ts';
import type { ServerContext } from '../context.ts';
import type { ServerEvent } from '../events.ts';
import { createRateLimiter } from '../http/rate-limit.ts';
import { oncePerServer } from '../once-per-server.ts';
import { loadCron } from '../scheduling/cron.ts';
import { findJob } from './read.ts';
import { announceRun, editQueue, insertRun, listUnfinished, queueRun, type RunRow } from './runs.ts';
import { findPart } from './shape.ts';
import { type Job, readJob, SUCCESS_EVENT, toJob } from './state.ts';

const BATCH_SIZE = 50;
const MAX_CHAIN_LENGTH = 10;

/** Queues a run of each job that is due, and returns the next time at which one is. Missed times give one run. */
export async function queueDueRuns(context: ServerContext): Promise<number | undefined> {
  const { db, now } = context;
  const states = await db
    .selectFrom('job_states')
    .select(['job_id', 'user_id', 'schedule', 'timezone', 'due_at'])
    .where('due_at', 'is not', null)
    .$narrowType<{ schedule: string; timezone: string; due_at: number }>()
    .orderBy('due_at')
    .limit(BATCH_SIZE)
    .execute();
  for (const state of states.filter(({ due_at }) => due_at <= now())) {
    const due_at = (await loadCron()).findNext(state.schedule, now(), state.timezone) ?? null;
    await editQueue(db, state.user_id, async (trx) => {
      // Of the nodes that have read this time, only one finds the row unchanged.
      const query = trx.updateTable('job_states').set({ due_at }).returning('job_id');
      if (!(await query.where((where) => where.and(state)).executeTakeFirst())) return;
      const isWaiting = (await listUnfinished(trx, state.user_id)).some(
        ({ job_id, status, trigger }) => job_id === state.job_id && status === 'queued' && trigger === 'cron',
      );
      const job = await readJob(trx, state.job_id);
      if (job && !isWaiting) await insertRun(context, trx, state.user_id, job, { trigger: 'cron' });
    });
    announceRun(context, state);
  }
  return states[0]?.due_at;
}

async function listListeners({ db }: ServerContext, userId: string, event: string): Promise<Job[]> {
  const rows = await db
    .selectFrom('job_states')
    .innerJoin('extensions', 'extensions.id', 'job_states.job_id')
    .selectAll('extensions')
    .where((where) => where.and({ 'job_states.user_id': userId, event }))
    .orderBy('position')
    .execute();
  return rows.map(toJob);
}

function isMatch(data: unknown, match: TriggerDefinition['match'] = {}): boolean {
  return Object.entries(match).every(([path, value]) => findPart(data, path) === value);
}

/** A job can cause the event that starts it. Such a loop ends here, unless it is slower than a schedule may be. */
const getEventLimiter = oncePerServer(({ config }) =>
  createRateLimiter(config.limits.jobEventRuns, 3600, ''),
);

export function findLoopRefusal(context: ServerContext, job: Job): Promise<string | undefined> {
  const count = context.config.limits.jobEventRuns;
  return getEventLimiter(context)
    .consume(job.id)
    .then(
      () => undefined,
      () => `Events and agents have started this job ${count} times within an hour. It may be in a loop.`,
    );
}

/** `ancestors` is absent for an event that the user has sent, which cannot be part of a loop. */
export async function queueEventRuns(
  context: ServerContext,
  { userId, name, data }: ServerEvent,
  ancestors?: string[],
): Promise<{ job: Job; run: RunRow }[]> {
  const queued = [];
  for (const job of await listListeners(context, userId, name)) {
    const trigger = readTrigger(job);
    if (trigger.type !== 'event' || !isMatch(data, trigger.match) || ancestors?.includes(job.id)) continue;
    const refusal = ancestors && (await findLoopRefusal(context, job));
    const run = await queueRun(context, userId, job, { trigger: 'event', data, ancestors, refusal });
    queued.push({ job, run });
  }
  return queued;
}

/** Queues the enabled jobs that `names` lists or that name `parent` themselves, once each. */
export async function queueChainedRuns(
  context: ServerContext,
  userId: string,
  parent: Job,
  names: string[],
  input: { data: unknown; ancestors: string[] },
): Promise<void> {
  const followers = (await listListeners(context, userId, SUCCESS_EVENT)).filter((job) => {
    const trigger = readTrigger(job);
    return trigger.type === 'chain' && (trigger.after === parent.name || trigger.after === parent.id);
  });
  const named = await Promise.all(names.map((name) => findJob(context, userId, name)));
  const jobs = new Map([...named, ...followers].flatMap((job) => (job?.enabled ? [[job.id, job]] : [])));
  for (const job of jobs.values()) {
    const refusal = input.ancestors.includes(job.id)
      ? 'This job has run earlier in the same chain, so the loop ends here.'
      : input.ancestors.length >= MAX_CHAIN_LENGTH
        ? `A chain may have ${MAX_CHAIN_LENGTH} jobs, so it ends here.`
        : undefined;
    await queueRun(context, userId, job, { trigger: 'chain', ...input, refusal });
  }
}
