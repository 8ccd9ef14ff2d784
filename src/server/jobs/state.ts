import { randomId } from '../../common/random-id.ts';
import type { ExtensionOf } from '../../protocol/extension-definitions.ts';
import { readTrigger, type TriggeredJob } from '../../protocol/job-trigger.ts';
import type { ServerContext } from '../context.ts';
import type { Database, Tables } from '../database/database.ts';
import { type ExtensionRow, toExtension } from '../extensions/rows.ts';
import { loadCron } from '../scheduling/cron.ts';

export type Job = ExtensionOf<'job'> & TriggeredJob;
export type JobState = Tables['job_states'];

export const SUCCESS_EVENT = 'job.succeeded';

export const toJob = (row: ExtensionRow): Job => toExtension(row) as Job;

export async function readJob(db: Database, id: string): Promise<Job | undefined> {
  const row = await db.selectFrom('extensions').selectAll().where('id', '=', id).executeTakeFirst();
  return row && toJob(row);
}

export function readState(db: Database, jobId: string): Promise<JobState | undefined> {
  return db.selectFrom('job_states').selectAll().where('job_id', '=', jobId).executeTakeFirst();
}

export async function updateState(db: Database, jobId: string, change: Partial<JobState>): Promise<void> {
  await db.updateTable('job_states').set(change).where('job_id', '=', jobId).execute();
}

/** Runs in the transaction that saves a job's record. A schedule that has not changed keeps its time. */
export async function saveTrigger({ now }: ServerContext, trx: Database, row: ExtensionRow): Promise<void> {
  const trigger = row.enabled ? readTrigger(toJob(row)) : undefined;
  const event = trigger?.type === 'event' ? trigger.event : trigger?.type === 'chain' ? SUCCESS_EVENT : null;
  const { schedule = null, timezone = null } = trigger?.type === 'cron' ? trigger : {};
  const before = await readState(trx, row.id);
  const isSame = before?.schedule === schedule && before.timezone === timezone;
  const dueAt = schedule && timezone ? (await loadCron()).findNext(schedule, now(), timezone) : null;
  const change = { event, schedule, timezone, ...(!isSame && { due_at: dueAt ?? null }) };
  await trx
    .insertInto('job_states')
    .values({ job_id: row.id, user_id: row.user_id, webhook_salt: randomId(), is_failing: 0, ...change })
    .onConflict((conflict) => conflict.column('job_id').doUpdateSet(change))
    .execute();
}
