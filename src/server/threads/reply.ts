// One reply at a time in each thread, whether an agent or a job writes it, and whichever node runs it.
import { DeskshopError } from '../../common/errors.ts';
import type { ReplyEvent, Turn } from '../../protocol/threads.ts';
import { finishBeforeClose } from '../background.ts';
import type { ServerContext } from '../context.ts';
import { type Database, writeTransaction } from '../database/database.ts';
import { retryWhileUnavailable } from '../database/retry.ts';
import { describeFailure } from '../describe-failure.ts';
import { logFailure } from '../log/log.ts';
import { announce } from './announce.ts';
import { announceThread, endReply, lockThread, recoverReply } from './end-reply.ts';
import { getEventsTopic, insertEvents, readEvents, toTurnContent } from './events.ts';
import { assertRoomForTurns, insertTurn, type NewTurn, requireThread, type ThreadRow } from './threads.ts';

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

interface ReplyOptions {
  prompt: NewTurn;
  agentId: string | null;
  /** For how long after its end the reply is still sent to a socket that opens. */
  replayMs?: number;
}

interface StartedReply {
  prompt: Turn;
  /** Gives the saved turn, whose `status` says how it went. It gives nothing if the turn could not be saved. */
  finished: Promise<Turn | undefined>;
}

const getStopTopic = (threadId: string): string => `thread-stops/${threadId}`;

export function stopReply({ broker }: ServerContext, threadId: string): void {
  broker.publish(getStopTopic(threadId), null);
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
  const finished = finishBeforeClose(context, runReply(context, thread, prompt, options, write));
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
      const commit = async (trx: Database): Promise<T | undefined> => {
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
      };
      const value = await retryWhileUnavailable(context.signal, () => writeTransaction(db, commit));
      savedCount = count;
      broker.publish(getEventsTopic(thread.id), null);
      return value;
    });
    const reported = result.catch((error: unknown) => void logFailure('A reply cannot be saved', error));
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
    (thrown: unknown) => (signal.aborted ? undefined : describeFailure('A reply', thrown)),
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
