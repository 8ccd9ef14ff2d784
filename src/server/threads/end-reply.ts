// Saving the end of a reply, by the node that wrote it or, if that has died, by any other.
import type { Turn } from '../../protocol/threads.ts';
import type { ServerContext } from '../context.ts';
import { type Database, forUpdate, writeTransaction } from '../database/database.ts';
import { announce } from './announce.ts';
import { getEventsTopic, insertEvents, readEvents, toTurnContent } from './events.ts';
import { insertTurn, isReplying, type NewTurn, type ThreadRow } from './threads.ts';

export function lockThread(trx: Database, id: string): Promise<ThreadRow | undefined> {
  return forUpdate(trx, trx.selectFrom('threads').selectAll().where('id', '=', id)).executeTakeFirst();
}

/** Saves the turn that a reply ends with, and frees the thread. */
export async function endReply(
  trx: Database,
  thread: ThreadRow,
  fields: NewTurn,
  now: number,
): Promise<Turn> {
  const message = await insertTurn(trx, thread, fields, now);
  const last_sequence = await insertEvents(trx, thread, String(thread.reply_to), [
    ...(message.error ? [{ type: 'error', error: message.error } as const] : []),
    { type: 'message', message },
    { type: message.status === 'stopped' ? 'stopped' : 'finish' },
  ]);
  const change = { reply_to: null, last_sequence, updated_at: now };
  await trx.updateTable('threads').set(change).where('id', '=', thread.id).execute();
  return message;
}

export function announceThread(context: ServerContext, { id, user_id }: ThreadRow): void {
  context.broker.publish(getEventsTopic(id), null);
  announce(context, user_id, { type: 'thread-updated', threadId: id });
}

/** If the node that was replying has died, this saves what it had written. */
export async function recoverReply(context: ServerContext, thread: ThreadRow): Promise<void> {
  const { db, now } = context;
  const isAbandoned = (row: ThreadRow): boolean => row.reply_to !== null && !isReplying(row, now());
  if (!isAbandoned(thread)) return;
  await writeTransaction(db, async (trx) => {
    const row = await lockThread(trx, thread.id);
    if (!row || !isAbandoned(row)) return;
    const events = (await readEvents(trx, row.id)).filter(({ turnId }) => turnId === row.reply_to);
    // A job starts its reply with no agent, which keeps what it has fetched from counting as an agent's words.
    const agent_id = events.find((event) => event.type === 'start')?.agentId;
    const error = 'The server stopped during this reply.';
    await endReply(
      trx,
      row,
      { role: 'assistant', agent_id, ...toTurnContent(events), status: 'failed', error },
      now(),
    );
  });
  announceThread(context, thread);
}
