import { readTrigger } from '../../protocol/job-trigger.ts';
import type { JobRun, JobSummary } from '../../protocol/jobs.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import { findExtension, listExtensions } from '../extensions/read.ts';
import { apiError } from '../http/errors.ts';
import { toRun, toTime } from './runs.ts';
import type { Job } from './state.ts';
import { listWarnings } from './validate.ts';

export async function findJob(
  context: ServerContext,
  userId: string,
  name: string,
): Promise<Job | undefined> {
  return (await findExtension(context, userId, 'job', name)) as Job | undefined;
}

export async function requireJob(context: ServerContext, userId: string, name: string): Promise<Job> {
  const job = await findJob(context, userId, name);
  if (job) return job;
  throw apiError('not_found', 'extension not found', 'There is no job of this name. GET /jobs lists them.');
}

/** Newest first. */
export async function listRuns(db: Database, job: Job, limit: number): Promise<JobRun[]> {
  const query = db.selectFrom('job_runs').selectAll().where('job_id', '=', job.id);
  const rows = await query.orderBy('position', 'desc').limit(limit).execute();
  return rows.map((row) => toRun(row, job.name));
}

export async function listJobs(context: ServerContext, userId: string): Promise<JobSummary[]> {
  const jobs = (await listExtensions(context, userId, { type: 'job' })) as Job[];
  return summarizeJobs(context.db, userId, jobs);
}

export async function summarizeJobs(db: Database, userId: string, jobs: Job[]): Promise<JobSummary[]> {
  const states = await db
    .selectFrom('job_states')
    .select(['job_id', 'due_at'])
    .where('user_id', '=', userId)
    .execute();
  const lastPositions = db
    .selectFrom('job_runs')
    .select(({ fn }) => fn.max('position').as('position'))
    .where((where) => where.and({ user_id: userId, is_dry: 0 }))
    .groupBy('job_id');
  const lastRuns = await db
    .selectFrom('job_runs')
    .selectAll()
    .where('user_id', '=', userId)
    .where('position', 'in', lastPositions)
    .execute();
  return jobs.map((job) => {
    const { id, name, description, enabled } = job;
    const last = lastRuns.find(({ job_id }) => job_id === id);
    return {
      ...{ id, name, description, enabled },
      trigger: readTrigger(job),
      next_run_at: toTime(states.find(({ job_id }) => job_id === id)?.due_at),
      last_run: last ? toRun(last, name) : null,
      warnings: listWarnings(job.definition),
    };
  });
}
