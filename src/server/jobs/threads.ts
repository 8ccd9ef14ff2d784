// Which thread a run writes in.
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import { findExtension } from '../extensions/read.ts';
import { createThread, type ThreadRow } from '../threads/threads.ts';
import { editQueue, type RunRow } from './runs.ts';
import type { Job } from './state.ts';

/**
 * A job that an agent owns writes in that agent's latest thread, and any other in a thread of its own. So does an
 * automatic run that asks no agent, because a fetch every minute would bury the user's conversation.
 */
export async function findRunThread(
  context: ServerContext,
  userId: string,
  job: Job,
  trigger: RunRow['trigger'],
): Promise<ThreadRow> {
  const { prompt, prompt_file, agent_id, agent, owner_agent_id } = job.definition;
  const asksAgent = Boolean(prompt || prompt_file || agent_id || agent);
  const owner = trigger === 'manual' || asksAgent ? (job.owner_agent_id ?? owner_agent_id) : undefined;
  const agentName = await findAgentName(context, userId, owner ?? agent_id ?? agent);
  return editQueue(context.db, userId, async (trx) => {
    const threads = trx.selectFrom('threads').selectAll().where('user_id', '=', userId);
    const query = owner
      ? threads.where('agent_id', 'in', [owner, agentName]).where('job_id', 'is', null)
      : threads.where('job_id', '=', job.id);
    const found = await query.orderBy('updated_at', 'desc').limit(1).executeTakeFirst();
    const fields = { title: job.name, agent_id: agentName, job_id: owner ? null : job.id };
    return found ?? createThread({ ...context, db: trx }, userId, fields);
  });
}

async function findAgentName(context: ServerContext, userId: string, id?: string): Promise<string | null> {
  return id ? ((await findExtension(context, userId, 'agent', id))?.name ?? id) : null;
}

/** Keeps the last turns of a job's own thread. */
export async function pruneTurns(
  db: Database,
  jobId: string,
  threadId: string,
  count: number,
): Promise<void> {
  const oldest = await db
    .selectFrom('turns')
    .innerJoin('threads', 'threads.id', 'turns.thread_id')
    .select('position')
    .where((where) => where.and({ 'threads.id': threadId, 'threads.job_id': jobId }))
    .orderBy('position', 'desc')
    .limit(1)
    .offset(count - 1)
    .executeTakeFirst();
  if (oldest)
    await db
      .deleteFrom('turns')
      .where('thread_id', '=', threadId)
      .where('position', '<', oldest.position)
      .execute();
}
