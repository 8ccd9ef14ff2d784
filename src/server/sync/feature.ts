import type { WebSocket } from 'ws';
import { type SocketMessage, syncReplySchema, syncRequestSchema } from '../../protocol/sync.ts';
import type { ServerContext } from '../context.ts';
import type { Feature } from '../feature.ts';
import { CLOSE_CODES, sendOrDrop } from '../http/sockets.ts';
import { addClaimRoute } from './claims.ts';
import { exchange } from './exchange.ts';
import { addFileRoutes } from './files.ts';
import { getStreamTopic, readStream, requireStream } from './streams.ts';
import { MIGRATIONS } from './tables.ts';

/** A device that has left this much unread is not reading. It catches up when it connects again. */
const MAX_BUFFERED_BYTES = 64 * 1024;

export const sync: Feature = {
  name: 'sync',
  migrations: MIGRATIONS,
  addRoutes(api, context) {
    api.route(
      {
        method: 'post',
        path: '/streams/{streamId}/sync',
        summary: "Push changes, and get those after a cursor. An account's stream has the user's id.",
        access: 'user',
        body: syncRequestSchema,
        maxBodyBytes: context.config.limits.syncBodyBytes,
        response: syncReplySchema,
      },
      ({ caller, params, body }) => exchange(context, caller, requireStream(caller, params.streamId), body),
    );
    api.socket(
      {
        path: '/streams/{streamId}/socket',
        summary: "Hear the stream's revision after each commit",
        access: 'user',
      },
      ({ caller, params }) => {
        const streamId = requireStream(caller, params.streamId);
        return (socket) => announceCommits(context, streamId, socket);
      },
    );
    addFileRoutes(api, context);
    addClaimRoute(api, context);
  },
};

function announceCommits({ db, broker }: ServerContext, streamId: string, socket: WebSocket): void {
  const send = (message: SocketMessage): void => sendOrDrop(socket, message, MAX_BUFFERED_BYTES);
  const sendCurrent = (): Promise<void> =>
    readStream(db, streamId).then(
      ({ revision }) => send({ revision, hasConflictChange: true }),
      () => socket.close(CLOSE_CODES.failure, 'The database cannot be reached'),
    );
  socket.once('close', broker.subscribe(getStreamTopic(streamId), send, sendCurrent));
  void sendCurrent();
}
