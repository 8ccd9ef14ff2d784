// One reply at a time in each thread, whether an agent or a job writes it, and whichever node runs it.
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import type { ReplyEvent, Turn } from '../../protocol/threads.ts';
import type { ServerContext } from '../context.ts';
import { type Database, forUpdate, writeTransaction } from '../database/database.ts';
import { oncePerServer } from '../once-per-server.ts';
import { announce } from './announce.ts';
import { getEventsTopic, insertEvents, readEvents, toTurnContent } from './events.ts';
import {
  assertRoomForTurns,
  insertTurn,
  isReplying,
  type NewTurn,
  requireThread,
  type ThreadRow,
} from './threads.ts';

const FLUSH_MS = 50;
const HEARTBEAT_MS = 10_000;
export const LEASE_MS = 30_000;

/** What the writer of a reply knows about it. It is saved even if the reply fails or is stopped. */
export type ReplyDetails = Pick<NewTurn, 'agent_id' | 'model' | 'cost_usd' | 'usage' | 'content_type'>;

export interface Reply {
  thread: ThreadRow;
  /** The turn that is being answered. */
  prompt: Turn;
  /** Aborts when the user stops the reply or deletes the thread, or the server stops. */
  signal: AbortSignal;
  details: ReplyDetails;
  /** Text and steps become the saved turn. */
  send(event: ReplyEvent): void;
}

export interface ReplyOptions {
  prompt: NewTurn;
  agentId: string | null;
  /** For how long after its end the reply is still sent to a socket that opens. */
  replayMs?: number;
}

export interface StartedReply {
  prompt: Turn;
  /** Gives the saved turn, whose `status` says how it went. It gives nothing if the turn could not be saved. */
  finished: Promise<Turn | undefined>;
}

const getStopTopic = (threadId: string): string => `thread-stops/${threadId}`;

const getUnfinished = oncePerServer((context) => {
  const unfinished = new Set<Promise<unknown>>();
  context.onClose(() => Promise.all(unfinished));
  return unfinished;
});

export function stopReply({ broker }: ServerContext, threadId: string): void {
  broker.publish(getStopTopic(threadId), null);
}

function lockThread(trx: Database, id: string): Promise<ThreadRow | undefined> {
  return forUpdate(trx, trx.selectFrom('threads').selectAll().where('id', '=', id)).executeTakeFirst();
}

/** Saves the turn that a reply ends with, and frees the thread. */
async function endReply(trx: Database, thread: ThreadRow, fields: NewTurn, now: number): Promise<Turn> {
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

function announceThread(context: ServerContext, { id, user_id }: ThreadRow): void {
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
    const written = toTurnContent(
      (await readEvents(trx, row.id)).filter(({ turnId }) => turnId === row.reply_to),
    );
    const error = 'The server stopped during this reply.';
    await endReply(
      trx,
      row,
      { role: 'assistant', agent_id: row.agent_id, ...written, status: 'failed', error },
      now(),
    );
  });
  announceThread(context, thread);
}

/** Saves the prompt and runs `write` in the background. It throws `conflict` if the thread has a reply under way. */
export async function startReply(
  context: ServerContext,
  thread: ThreadRow,
  options: ReplyOptions,
  write: (reply: Reply) => Promise<void>,
): Promise<StartedReply> {
  const { db, now } = context;
  await recoverReply(context, await requireThread(db, thread.user_id, thread.id));
  await assertRoomForTurns(context, thread.user_id);
  const prompt = await writeTransaction(db, async (trx) => {
    const row = await lockThread(trx, thread.id);
    if (row?.reply_to !== null)
      throw new DeskshopError('conflict', 'This thread has a reply under way. Wait for it, or stop it.');
    const message = await insertTurn(trx, row, options.prompt, now());
    // The last reply's events stay, for a socket on another node that has yet to read its end.
    const kept = (await readEvents(trx, row.id, row.last_sequence - 1))[0]?.turnId ?? '';
    await trx
      .deleteFrom('thread_events')
      .where('thread_id', '=', row.id)
      .where('turn_id', '!=', kept)
      .execute();
    const last_sequence = await insertEvents(trx, row, message.id, [
      { type: 'message', message },
      { type: 'start', agentId: options.agentId },
    ]);
    const change = { reply_to: message.id, lease_until: now() + LEASE_MS, last_sequence, updated_at: now() };
    await trx.updateTable('threads').set(change).where('id', '=', row.id).execute();
    return message;
  });
  const unfinished = getUnfinished(context);
  const finished: Promise<Turn | undefined> = runReply(context, thread, prompt, options, write).finally(() =>
    unfinished.delete(finished),
  );
  unfinished.add(finished);
  announceThread(context, thread);
  return { prompt, finished };
}

async function runReply(
  context: ServerContext,
  thread: ThreadRow,
  prompt: Turn,
  { agentId, replayMs = 0 }: ReplyOptions,
  write: (reply: Reply) => Promise<void>,
): Promise<Turn | undefined> {
  const { db, broker, now } = context;
  const controller = new AbortController();
  const { signal } = controller;
  const stop = (): void => controller.abort();
  const unsubscribe = broker.subscribe(getStopTopic(thread.id), stop);
  context.signal.addEventListener('abort', stop, { signal });
  if (context.signal.aborted) stop();
  const events: ReplyEvent[] = [];
  let savedCount = 0;
  let saving: Promise<unknown> = Promise.resolve();
  let timer: ReturnType<typeof setTimeout> | undefined;

  /** Saves the new events and renews the lease. It does nothing once the thread is gone or has been taken over. */
  function save<T>(then?: (trx: Database, row: ThreadRow) => Promise<T>): Promise<T | undefined> {
    clearTimeout(timer);
    timer = undefined;
    const result = saving.then(async () => {
      const count = events.length;
      const value = await writeTransaction(db, async (trx) => {
        const row = await lockThread(trx, thread.id);
        if (row?.reply_to !== prompt.id) return void stop();
        const last_sequence = await insertEvents(
          trx,
          row,
          prompt.id,
          joinDeltas(events.slice(savedCount, count)),
        );
        const change = { last_sequence, lease_until: now() + LEASE_MS, replay_until: now() + replayMs };
        await trx.updateTable('threads').set(change).where('id', '=', row.id).execute();
        return then?.(trx, { ...row, ...change });
      });
      savedCount = count;
      broker.publish(getEventsTopic(thread.id), null);
      return value;
    });
    const reported = result.catch(
      (error: unknown) => void console.error('A reply cannot be saved: %s', errorMessage(error)),
    );
    saving = reported;
    return reported;
  }

  function send(event: ReplyEvent): void {
    if (signal.aborted) return;
    events.push(event);
    timer ??= setTimeout(save, FLUSH_MS);
  }

  const heartbeat = setInterval(save, HEARTBEAT_MS);
  const details: ReplyDetails = { agent_id: agentId };
  const error = await write({ thread, prompt, signal, details, send }).then(
    () => undefined,
    (thrown: unknown) => (signal.aborted ? undefined : describeFailure(thrown)),
  );
  const status = error ? 'failed' : signal.aborted ? 'stopped' : 'done';
  clearInterval(heartbeat);
  unsubscribe();
  stop();
  const fields: NewTurn = { role: 'assistant', ...details, ...toTurnContent(events), status, error };
  const turn = await save((trx, row) => endReply(trx, row, fields, now()));
  announce(context, thread.user_id, { type: 'thread-updated', threadId: thread.id });
  return turn;
}

/** A model sends a few characters at a time, and a row for each would be wasteful. */
function joinDeltas(events: ReplyEvent[]): ReplyEvent[] {
  const joined: ReplyEvent[] = [];
  for (const event of events) {
    const last = joined.at(-1);
    if (event.type === 'text-delta' && last?.type === 'text-delta') last.delta += event.delta;
    else joined.push({ ...event });
  }
  return joined;
}

function describeFailure(error: unknown): string {
  if (error instanceof DeskshopError) return error.message;
  console.error('A reply failed:', error);
  return 'The server failed. Its log has the details.';
}
