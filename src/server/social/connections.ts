// Keeps this node's sockets in the table from which presence is read.
import type { WebSocket } from 'ws';
import { DeskshopError } from '../../common/errors.ts';
import { finishBeforeClose } from '../background.ts';
import type { ServerContext } from '../context.ts';
import { toChunks } from '../sync/rows.ts';
import { editSocial, type SocialTransaction } from './log.ts';
import { changePresence, deleteConnection, deleteExpiredConnections } from './presence.ts';

/** A row outlives this many heartbeats that were missed. */
const LEASE_HEARTBEATS = 3;

interface Connection {
  socket: WebSocket;
  userId: string;
  /** False from a ping until its pong. A laptop that sleeps closes nothing. */
  hasAnswered: boolean;
}

/** Returns a function that records a socket until it closes. No timer runs while there is none. */
export function createConnections(
  context: ServerContext,
): (socket: WebSocket, userId: string, id: string) => Promise<void> {
  const { socialHeartbeatMs } = context.config.limits;
  const leaseMs = LEASE_HEARTBEATS * socialHeartbeatMs;
  const connections = new Map<string, Connection>();
  let timer: ReturnType<typeof setInterval> | undefined;

  /** If it fails, the row expires or the next heartbeat repeats it. */
  const editInBackground = (work: (transaction: SocialTransaction) => Promise<void>): Promise<void> =>
    finishBeforeClose(
      context,
      editSocial(context, work).catch(() => {}),
    );

  async function renew(transaction: SocialTransaction): Promise<void> {
    const { trx, now } = transaction;
    for (const ids of toChunks([...connections.keys()])) {
      const update = trx.updateTable('social_connections').set({ expires_at: now + leaseMs });
      const renewed = new Set(
        (await update.where('id', 'in', ids).returning('id').execute()).map(({ id }) => id),
      );
      // Another node took this one for dead. The client comes back, and names its rooms again.
      for (const id of ids) if (!renewed.has(id)) connections.get(id)?.socket.terminate();
    }
    await deleteExpiredConnections(transaction);
  }

  function heartbeat(): void {
    for (const connection of connections.values()) {
      if (connection.hasAnswered) connection.socket.ping();
      else connection.socket.terminate();
      connection.hasAnswered = false;
    }
    void editInBackground(renew);
  }

  function forget(id: string): boolean {
    const wasKnown = connections.delete(id);
    if (connections.size === 0) {
      clearInterval(timer);
      timer = undefined;
    }
    return wasKnown;
  }

  context.onClose(async () => {
    const open = [...connections.keys()];
    for (const id of open) forget(id);
    if (open.length === 0) return;
    // Their users are about to connect again. Everyone would otherwise see each of them leave and come back.
    await editSocial(context, async ({ trx, now }) => {
      const update = trx.updateTable('social_connections').set({ expires_at: now + socialHeartbeatMs });
      for (const ids of toChunks(open)) await update.where('id', 'in', ids).execute();
    }).catch(() => {});
  });

  return async (socket, userId, id) => {
    await editSocial(context, async (transaction) => {
      await deleteExpiredConnections(transaction);
      const row = { id, user_id: userId, rooms_json: '[]', expires_at: transaction.now + leaseMs };
      await changePresence(transaction, userId, () =>
        transaction.trx.insertInto('social_connections').values(row).execute(),
      );
    });
    const connection: Connection = { socket, userId, hasAnswered: true };
    connections.set(id, connection);
    timer ??= setInterval(heartbeat, socialHeartbeatMs).unref();
    const remove = (): void => {
      if (!context.signal.aborted && forget(id))
        void editInBackground((transaction) => deleteConnection(transaction, userId, id));
    };
    socket.on('pong', () => {
      connection.hasAnswered = true;
    });
    if (socket.readyState === socket.CLOSED) remove();
    else socket.once('close', remove);
  };
}

export async function setRooms(
  transaction: SocialTransaction,
  userId: string,
  connectionId: string,
  rooms: string[],
): Promise<void> {
  const update = transaction.trx
    .updateTable('social_connections')
    .set({ rooms_json: JSON.stringify(rooms) })
    .where('id', '=', connectionId)
    .where('user_id', '=', userId)
    .returning('id');
  if (!(await changePresence(transaction, userId, () => update.executeTakeFirst())))
    throw new DeskshopError('not_found', 'That socket has closed. Connect again, and use the new id.');
}
