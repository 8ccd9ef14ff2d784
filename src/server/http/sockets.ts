import type { WebSocket } from 'ws';
import { type Caller, onRevoked } from '../accounts/tokens.ts';
import type { ServerContext } from '../context.ts';
import { addCount } from '../counts.ts';
import { createBatchReader } from '../database/batch-reader.ts';
import { rateLimitError } from './errors.ts';

/** The codes that the server closes a socket with. Those from 4000 end in the matching HTTP status. */
export const CLOSE_CODES = { shutdown: 1001, failure: 1011, revoked: 4401, tooMany: 4429 };

interface SocketTracker {
  /** Throws if the account has all the sockets that it may have on this node. */
  assertRoom(caller: Caller): void;
  /** Closes the socket when its token is revoked. Returns false if it has closed it already. */
  add(socket: WebSocket, caller: Caller): boolean;
}

export function createSocketTracker(context: ServerContext): SocketTracker {
  const counts = new Map<string, number>();
  const { socketsPerAccount } = context.config.limits;
  const isFull = ({ user }: Caller): boolean => (counts.get(user.id) ?? 0) >= socketsPerAccount;
  const readToken = createBatchReader(context.signal, (ids) =>
    context.db.selectFrom('tokens').select('id').where('id', 'in', ids).execute(),
  );

  return {
    assertRoom(caller) {
      if (isFull(caller)) throw rateLimitError(`This account has ${socketsPerAccount} sockets open.`, 30);
    },
    add(socket, caller) {
      // Handshakes that overlap all pass `assertRoom`.
      if (isFull(caller)) {
        socket.close(CLOSE_CODES.tooMany, 'Too many sockets');
        return false;
      }
      const closeAsRevoked = (): void => socket.close(CLOSE_CODES.revoked, 'Signed out');
      const checkToken = (): Promise<void> =>
        readToken(caller.tokenId).then(
          (token) => (token ? undefined : closeAsRevoked()),
          () => closeAsFailed(socket),
        );
      const unsubscribe = onRevoked(context.broker, caller, closeAsRevoked, checkToken);
      addCount(counts, caller.user.id, 1);
      socket.once('close', () => {
        unsubscribe();
        addCount(counts, caller.user.id, -1);
      });
      // The token may have been revoked during the handshake.
      void checkToken();
      return true;
    },
  };
}

export function closeAsFailed(socket: WebSocket): void {
  socket.close(CLOSE_CODES.failure, 'The database cannot be read');
}

/** Sends JSON, or drops a device that has left more than `maxBufferedBytes` unread. */
export function sendOrDrop(socket: WebSocket, message: unknown, maxBufferedBytes: number): void {
  if (socket.bufferedAmount > maxBufferedBytes) socket.terminate();
  else socket.send(JSON.stringify(message));
}
