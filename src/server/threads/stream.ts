import type { WebSocket } from 'ws';
import * as z from 'zod';
import { MIB } from '../../bundle/limits.ts';
import { type StreamEvent, streamEventSchema } from '../../protocol/threads.ts';
import { paceCatchUp } from '../broker/pace.ts';
import type { ServerContext } from '../context.ts';
import { retryWhileUnavailable } from '../database/retry.ts';
import { hasDesktopChanges } from '../extensions/desktop-changes.ts';
import { hasNotifications } from '../extensions/notifications.ts';
import type { Api } from '../http/api.ts';
import { closeAsFailed, sendOrDrop } from '../http/sockets.ts';
import { hasShareNews } from '../shares/members.ts';
import { ALL_ACCOUNTS_TOPIC, getAccountTopic } from './announce.ts';
import { recoverReply } from './end-reply.ts';
import { getEventsTopic, readEvents } from './events.ts';
import { requireThread, type ThreadRow } from './threads.ts';

const MAX_BUFFERED_BYTES = 16 * MIB;

const querySchema = z.object({
  token: z.string().optional(),
  threadId: z.string().optional(),
  /** The `sequence` of the last event that the client has. */
  after: z.coerce.number().int().min(0).optional(),
});

export function addStreamRoute(api: Api, context: ServerContext): void {
  const { db, broker, now, signal } = context;

  /** A socket that opens during a reply gets that reply from its beginning. */
  async function findStart(thread: ThreadRow): Promise<number> {
    if (thread.reply_to === null && thread.replay_until <= now()) return thread.last_sequence;
    const events = (await readEvents(db, thread.id)).filter(
      ({ sequence }) => sequence <= thread.last_sequence,
    );
    const first = events.find(({ turnId }) => turnId === events.at(-1)?.turnId);
    return first ? first.sequence - 1 : thread.last_sequence;
  }

  function followThread(
    socket: WebSocket,
    threadId: string,
    start: number,
    send: (event: StreamEvent) => void,
  ): void {
    let after = start;
    let reading = Promise.resolve();
    const read = (): void => {
      reading = reading
        .then(async () => {
          for (const event of await retryWhileUnavailable(signal, () => readEvents(db, threadId, after))) {
            after = event.sequence;
            send(event);
          }
        })
        .catch(() => closeAsFailed(socket));
    };
    socket.once('close', broker.subscribe(getEventsTopic(threadId), read, read));
    read();
  }

  api.socket(
    {
      path: '/stream',
      summary: "Receive the account's events, and with `threadId` the replies in that thread",
      access: 'user',
      query: querySchema,
      messages: streamEventSchema,
      acceptsQueryToken: true,
    },
    async ({ caller: { user }, query }) => {
      const thread = query.threadId ? await requireThread(db, user.id, query.threadId) : undefined;
      const start = thread ? (query.after ?? (await findStart(thread))) : 0;
      if (thread) await recoverReply(context, thread);
      return (socket) => {
        const send = (event: StreamEvent): void => sendOrDrop(socket, event, MAX_BUFFERED_BYTES);
        async function greet(): Promise<void> {
          if (socket.readyState !== socket.OPEN) return;
          send({ type: 'connected', threadId: thread?.id ?? null });
          if (await hasNotifications(db, user.id).catch(() => false)) send({ type: 'notifications' });
          if (await hasDesktopChanges(db, user.id).catch(() => false)) send({ type: 'desktop-changes' });
          if (await hasShareNews(db, user.id).catch(() => false)) send({ type: 'shares' });
        }
        socket.once(
          'close',
          broker.subscribe(getAccountTopic(user.id), send, () => paceCatchUp(context, greet)),
        );
        socket.once('close', broker.subscribe(ALL_ACCOUNTS_TOPIC, send));
        void greet();
        if (thread) followThread(socket, thread.id, start, send);
      };
    },
  );
}
