import { effect } from '@preact/signals';
import pLimit from 'p-limit';
import { onAbort } from '../../common/abort.ts';
import type { SocialEvent, SocialSocketMessage } from '../../protocol/social.ts';
import type { ServerConnection } from '../types.ts';
import { withQuery } from './api.ts';

/** A proxy may let requests through and no sockets, so reads wait only this long. */
const CONNECT_WAIT_MS = 3000;

interface SocketOptions {
  onEvent(event: SocialEvent): void;
  /** Called for the first connection, and for each later one. */
  onConnect(): void;
  getRooms(): string[];
  signal: AbortSignal;
}

export interface SocialSocket {
  /** Resolves once it has connected, or has taken too long. */
  ready: Promise<void>;
  /** True once it has connected. From then on no event is missed, even while it reconnects. */
  hasConnected(): boolean;
  /** Tells the server the rooms, unless it has them. They are sent again on each new connection. */
  sendRooms(): Promise<void>;
}

/** Keeps the page's one social socket open until `signal` aborts. It resumes from the last cursor. */
export function openSocket(client: ServerConnection, options: SocketOptions): SocialSocket {
  const { signal } = options;
  const inOrder = pLimit(1);
  let cursor: string | undefined;
  let connection: { id: string; sentRooms: string } | undefined;
  let markReady: () => void;
  const ready = new Promise<void>((resolve) => {
    markReady = resolve;
    setTimeout(resolve, CONNECT_WAIT_MS);
  });

  const sendRooms = (): Promise<void> =>
    inOrder(async () => {
      const current = connection;
      const rooms = options.getRooms();
      if (!current || signal.aborted || current.sentRooms === JSON.stringify(rooms)) return;
      // If the request fails, what the server has is not known.
      current.sentRooms = '';
      await client.request('PUT', `/social/connections/${current.id}`, { rooms });
      current.sentRooms = JSON.stringify(rooms);
    });

  function onMessage({ connectionId, event, cursor: next }: SocialSocketMessage): void {
    cursor = next ?? cursor;
    if (connectionId) {
      connection = { id: connectionId, sentRooms: '[]' };
      markReady();
      options.onConnect();
    }
    // Rooms are refused while social features are off, and `reset` comes when they are switched on.
    if (connectionId || event?.type === 'reset') sendRooms().catch(() => {});
    if (event) options.onEvent(event);
  }

  const reconnect = client.listen(() => withQuery('/social/socket', { after: cursor }), onMessage, signal);

  // A socket can die with no error, as when a laptop sleeps. Sync notices that the server was away.
  let wasOffline = false;
  const stopWatching = effect(() => {
    const isOffline = client.status.value.state === 'offline';
    if (wasOffline && !isOffline) reconnect();
    wasOffline = isOffline;
  });
  onAbort(signal, stopWatching);

  return { ready, sendRooms, hasConnected: () => connection !== undefined };
}
