import { sql } from 'kysely';
import { MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import type { Thread, Turn } from '../../protocol/threads.ts';
import type { ServerContext } from '../context.ts';
import type { Database, Tables } from '../database/database.ts';
import { readNextPosition } from '../database/position.ts';
import { apiError } from '../http/errors.ts';
import { ROW_BYTES } from '../sync/rows.ts';
import { announce } from './announce.ts';

export type ThreadRow = Tables['threads'];
type NewThread = Pick<Thread, 'title'> & Partial<Pick<Thread, 'agent_id' | 'project_id' | 'job_id'>>;
export type NewTurn = Pick<Turn, 'role' | 'content'> &
  Partial<Omit<Turn, 'id' | 'thread_id' | 'project_id' | 'created_at'>>;

export function isReplying(row: ThreadRow, now: number): boolean {
  return row.reply_to !== null && row.lease_until > now;
}

export function toThread(row: ThreadRow, now: number): Thread {
  const { id, agent_id, project_id, job_id } = row;
  return {
    ...{ id, title: JSON.parse(row.title_json), agent_id, project_id, job_id },
    is_replying: isReplying(row, now),
    created_at: new Date(row.created_at).toISOString(),
    updated_at: new Date(row.updated_at).toISOString(),
  };
}

export async function createThread(
  context: ServerContext,
  userId: string,
  fields: NewThread,
): Promise<ThreadRow> {
  const { db, now, config } = context;
  const { title, agent_id = null, project_id = null, job_id = null } = fields;
  const { count } = await db
    .selectFrom('threads')
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .where('user_id', '=', userId)
    .executeTakeFirstOrThrow();
  if (count >= config.limits.threads)
    throw new DeskshopError('quota_exceeded', `This account has ${count} threads. Delete some.`);
  const row: ThreadRow = {
    ...{
      id: `thr_${randomId()}`,
      user_id: userId,
      title_json: JSON.stringify(title),
      agent_id,
      project_id,
      job_id,
    },
    ...{
      reply_to: null,
      lease_until: 0,
      replay_until: 0,
      last_sequence: 0,
      created_at: now(),
      updated_at: now(),
    },
  };
  await db.insertInto('threads').values(row).execute();
  announce(context, userId, { type: 'thread-updated', threadId: row.id });
  return row;
}

export async function requireThread(db: Database, userId: string, id: string): Promise<ThreadRow> {
  const query = db.selectFrom('threads').selectAll();
  const row =
    /^\w+$/.test(id) && (await query.where((where) => where.and({ user_id: userId, id })).executeTakeFirst());
  if (row) return row;
  throw apiError(
    'not_found',
    'thread not found',
    'There is no thread with this id. It may have been deleted.',
  );
}

export function toTurn({ id, thread_id, agent_id, role, content_json, created_at }: Tables['turns']): Turn {
  return {
    id,
    thread_id,
    agent_id,
    role,
    ...JSON.parse(content_json),
    created_at: new Date(created_at).toISOString(),
  };
}

/** It is checked before a prompt is saved, so a reply that has begun is never lost for lack of room. */
export async function assertRoomForTurns({ db, config }: ServerContext, userId: string): Promise<void> {
  const { bytes } = await db
    .selectFrom('turns')
    .select(sql<number | null>`sum(octet_length(content_json) + ${sql.lit(ROW_BYTES)})`.as('bytes'))
    .where('user_id', '=', userId)
    .executeTakeFirstOrThrow();
  const { accountTurnBytes } = config.limits;
  if ((bytes ?? 0) >= accountTurnBytes)
    throw new DeskshopError(
      'quota_exceeded',
      `This account's threads fill their ${accountTurnBytes / MIB} MiB. Delete some.`,
    );
}

export async function insertTurn(
  trx: Database,
  thread: ThreadRow,
  fields: NewTurn,
  now: number,
): Promise<Turn> {
  const { agent_id = null, role, model = null, cost_usd = null, status = 'done', ...rest } = fields;
  const position = await readNextPosition(trx, 'turns', thread.user_id);
  const row = {
    ...{ id: `trn_${randomId()}`, thread_id: thread.id, user_id: thread.user_id, agent_id, role },
    content_json: JSON.stringify({ ...rest, model, cost_usd, project_id: thread.project_id, status }),
    position,
    created_at: now,
  };
  await trx.insertInto('turns').values(row).execute();
  return toTurn(row);
}

/** Returns a thread's last turns, oldest first. */
export async function listTurns(db: Database, threadId: string, limit: number): Promise<Turn[]> {
  const query = db.selectFrom('turns').selectAll().where('thread_id', '=', threadId);
  return (await query.orderBy('position', 'desc').limit(limit).execute()).reverse().map(toTurn);
}
