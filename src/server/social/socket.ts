import type { WebSocket } from 'ws';
import * as z from 'zod';
import { MIB } from '../../bundle/limits.ts';
import { randomId } from '../../common/random-id.ts';
import { type SocialSocketMessage, socialSocketMessageSchema } from '../../protocol/social.ts';
import type { ServerContext } from '../context.ts';
import type { Api } from '../http/api.ts';
import { closeAsFailed, sendOrDrop } from '../http/sockets.ts';
import type { SocialAccess } from './access.ts';
import { createConnections } from './connections.ts';
import { createDelivery } from './delivery.ts';
import { findCursor, formatCursor, readHead } from './log.ts';

const MAX_BUFFERED_BYTES = 4 * MIB;
/** A client that has missed more than this reads everything again, which is less work. */
const MAX_REPLAYED_EVENTS = 1000;

export function addSocketRoute(api: Api, context: ServerContext, { limit }: SocialAccess): void {
  const { db } = context;
  const subscribe = createDelivery(context);
  const addConnection = createConnections(context);

  async function serve(
    socket: WebSocket,
    userId: string,
    after: string | undefined,
    fail: () => void,
  ): Promise<void> {
    const head = await readHead(db);
    const known = after === undefined ? head : await findCursor(db, after);
    const resumed = known && head.position - known.position <= MAX_REPLAYED_EVENTS ? known : undefined;
    const connectionId = randomId();
    await addConnection(socket, userId, connectionId);
    if (socket.readyState !== socket.OPEN) return;
    const send = (message: SocialSocketMessage): void => sendOrDrop(socket, message, MAX_BUFFERED_BYTES);
    // The cursor moves with the `reset` itself, so a socket that closes between the two messages gets it again.
    send({ connectionId, cursor: resumed ? formatCursor(resumed) : after });
    if (!resumed) send({ cursor: formatCursor(head), event: { type: 'reset' } });
    socket.once('close', subscribe({ userId, after: (resumed ?? head).position, send, fail }, head.position));
  }

  api.socket(
    {
      path: '/social/socket',
      summary: 'Be online, and receive social events. With `after`, it first sends those since that cursor.',
      access: 'user',
      query: z.object({ after: z.string().max(100).optional() }),
      messages: socialSocketMessageSchema,
    },
    async ({ caller, query }) => {
      await limit(caller, 'connect');
      return (socket) => {
        const fail = (): void => closeAsFailed(socket);
        serve(socket, caller.user.id, query.after, fail).catch(fail);
      };
    },
  );
}
