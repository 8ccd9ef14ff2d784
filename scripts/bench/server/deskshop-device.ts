import { once } from 'node:events';
import { WebSocket } from 'ws';
import { randomId } from '../../../src/common/random-id.ts';
import { API_PATH } from '../../../src/protocol/limits.ts';
import type { Push, SocketMessage, SyncReply } from '../../../src/protocol/sync.ts';
import { createJsonClient, type Device } from './peer.ts';

/** A page reads these whenever it connects. */
const REFRESHED_PATHS = ['/conflicts', '/account', '/extensions?brief=true'];

export interface DeskshopDevice extends Device {
  /** Closes its HTTP connection, as the server would after a few seconds. */
  closeIdleConnection(): Promise<void>;
}

export function openSocket(origin: string, path: string, token: string): WebSocket {
  const headers = { authorization: `Bearer ${token}` };
  return new WebSocket(`${origin.replace('http', 'ws')}/${API_PATH}${path}`, { headers });
}

/** Returns a device that has the sockets and sends the requests of a signed-in page, and stores nothing. */
export function createDevice(origin: string, streamId: string, token: string): DeskshopDevice {
  const http = createJsonClient(origin, { authorization: `Bearer ${token}` });
  const revisions = new Map<string, number>();
  let cursor: string | null = null;
  let revision = 0;
  let sockets: WebSocket[] = [];
  let running: Promise<unknown> = Promise.resolve();

  /** Like a page, it syncs one round at a time. */
  function enqueue<T>(work: () => Promise<T>): Promise<T> {
    const result = running.then(work);
    running = result;
    return result;
  }

  async function exchange(push?: Push): Promise<SyncReply> {
    const reply = await http.send<SyncReply>('POST', `/${API_PATH}/streams/${streamId}/sync`, {
      cursor,
      push,
    });
    ({ cursor, revision } = reply);
    return reply;
  }

  async function pull(onText?: (text: string) => void): Promise<number> {
    const { changes, hasMore } = await exchange();
    for (const { text } of changes) onText?.(text ?? '');
    return changes.length + (hasMore ? await pull(onText) : 0);
  }

  async function receive(message: SocketMessage, onText: (text: string) => void): Promise<void> {
    if (message.delta?.baseCursor === cursor) {
      ({ cursor, revision } = message.delta);
      for (const { text } of message.delta.changes) onText(text ?? '');
    } else if (message.revision > revision) await pull(onText);
  }

  return {
    pull: () => pull(),
    async write(records) {
      const changes = records.map(([name, text]) => {
        const key = `data/note/${name.replace('-', '/')}`;
        return { key, version: 1, text, baseRevision: revisions.get(key) ?? 0 };
      });
      const { pushed } = await enqueue(() => exchange({ id: randomId(), changes }));
      if (!pushed?.revision || pushed.rejected.length > 0) throw new Error('The server refused a write.');
      for (const { key } of changes) revisions.set(key, pushed.revision);
    },
    async listen(onText) {
      const socket = openSocket(origin, `/streams/${streamId}/socket`, token);
      sockets = [socket, openSocket(origin, '/stream', token)];
      await Promise.all(sockets.map((each) => once(each, 'message')));
      socket.on('message', (data) => {
        const message: SocketMessage = JSON.parse(String(data));
        void enqueue(() => receive(message, onText));
      });
      await enqueue(pull);
      for (const path of REFRESHED_PATHS) await http.send('GET', `/${API_PATH}${path}`);
    },
    closeIdleConnection: http.disconnect,
    async disconnect() {
      for (const socket of sockets) socket.terminate();
      await http.disconnect();
    },
  };
}
