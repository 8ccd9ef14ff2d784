import type { WebSocket } from 'ws';
import { type SocketMessage, socketMessageSchema } from '../../protocol/sync.ts';
import { paceCatchUp } from '../broker/pace.ts';
import type { ServerContext } from '../context.ts';
import { createBatchReader } from '../database/batch-reader.ts';
import type { Database } from '../database/database.ts';
import type { Api } from '../http/api.ts';
import { closeAsFailed, sendOrDrop } from '../http/sockets.ts';
import { countSocket, deltas } from './deltas.ts';
import { getStreamTopic, requireStream } from './streams.ts';

/** A device that has left this much unread is not reading. It catches up when it connects again. */
const MAX_BUFFERED_BYTES = 64 * 1024;

interface StreamState {
  id: string;
  revision: number;
  /** Any conflict of which the user was told, even one that they have dismissed. */
  conflictId: string | null;
}

export function addSocketRoute(api: Api, context: ServerContext): void {
  const { db, broker, signal } = context;
  const readState = createBatchReader(signal, (ids) => readStates(db, ids));

  function announceCommits(socket: WebSocket, streamId: string): void {
    let sentRevision = 0;
    function send(message: SocketMessage): void {
      sentRevision = Math.max(sentRevision, message.revision);
      // A node that is cut off from the others would not know that this device has been signed out.
      const delta = socket.bufferedAmount === 0 && broker.isConnected() ? deltas.get(message) : undefined;
      sendOrDrop(socket, { ...message, delta }, MAX_BUFFERED_BYTES);
    }

    /** Most devices have missed nothing, and are sent nothing. */
    async function catchUp(): Promise<void> {
      const knownRevision = sentRevision;
      const { revision = 0, conflictId } = (await readState(streamId)) ?? {};
      // A replica that takes over may lack the last commits.
      const hasGoneBack = revision < knownRevision;
      if (hasGoneBack) sentRevision = revision;
      const hasConflictChange = hasGoneBack || !!conflictId;
      if (hasConflictChange || revision > sentRevision)
        paceCatchUp(context, () => send({ revision, hasConflictChange }));
    }

    socket.once('close', countSocket(context, streamId));
    const fail = (): void => closeAsFailed(socket);
    socket.once(
      'close',
      broker.subscribe(getStreamTopic(streamId), send, () => catchUp().catch(fail)),
    );
    readState(streamId).then(
      (state) => send({ revision: state?.revision ?? 0, hasConflictChange: true }),
      fail,
    );
  }

  api.socket(
    {
      path: '/streams/{streamId}/socket',
      summary: "Receive the stream's revision after each commit",
      access: 'user',
      messages: socketMessageSchema,
    },
    ({ caller, params }) => {
      const streamId = requireStream(caller, params.streamId);
      return (socket) => announceCommits(socket, streamId);
    },
  );
}

function readStates(db: Database, ids: string[]): Promise<StreamState[]> {
  return db
    .selectFrom('streams')
    .select(['id', 'revision'])
    .select(({ selectFrom }) =>
      selectFrom('history_entries')
        .select('history_entries.id')
        .whereRef('stream_id', '=', 'streams.id')
        .where('kind', '=', 'conflict')
        .where('priority', '=', 1)
        .limit(1)
        .as('conflictId'),
    )
    .where('id', 'in', ids)
    .execute();
}
