import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { Agent, fetch } from 'undici';
import { WebSocket } from 'ws';
import { findFreePort } from '../../scripts/free-port.ts';
import { startTemporaryPostgres } from '../../scripts/temporary-postgres.ts';
import { tryParseJson } from '../../src/common/json.ts';
import { insertToken } from '../../src/server/accounts/tokens.ts';
import { insertUser } from '../../src/server/accounts/users.ts';
import { openPostgres } from '../../src/server/database/postgres.ts';
import { startNginx } from './nginx.ts';
import { createNode } from './node.ts';

export const SECRET_KEY = 'a key that all the nodes of this test share';

/**
 * Starts a PostgreSQL and an nginx on loopback, and prepares three nodes between them. It has the methods of a test
 * server, so the helpers for those work through nginx. `onEnd` is given the teardown.
 */
export async function createCluster(
  onEnd: (stop: () => Promise<void>) => void,
  { env = {}, sharesFolder = false } = {},
) {
  const teardowns = [];
  onEnd(async () => {
    for (const teardown of teardowns.reverse()) await teardown();
  });
  const dir = mkdtempSync(join(tmpdir(), 'deskshop-cluster-'));
  teardowns.push(() => rmSync(dir, { recursive: true, force: true }));
  const postgres = await startTemporaryPostgres();
  const db = openPostgres(postgres.url);
  teardowns.push(postgres.remove, () => db.destroy());

  const [port, ...nodePorts] = await Promise.all([0, 1, 2, 3].map(findFreePort));
  const url = `https://127.0.0.1:${port}/`;
  const nginx = await startNginx(dir, port, nodePorts);
  const dispatcher = new Agent({ connect: { ca: nginx.cert } });
  teardowns.push(nginx.stop, () => dispatcher.destroy());

  const settings = {
    DESKSHOP_DATABASE: postgres.url,
    DESKSHOP_PUBLIC_URL: url,
    DESKSHOP_PROXIES: '1',
    ...env,
  };
  const nodes = nodePorts.map((nodePort, index) =>
    createNode(nodePort, join(dir, `data-${sharesFolder ? 0 : index}`), settings),
  );
  teardowns.push(() => Promise.all(nodes.map((node) => node.stop('SIGKILL'))));

  const send = (address: string, init = {}) => fetch(address, { redirect: 'manual', ...init, dispatcher });

  /** Calls the API through nginx, or with `node` directly. */
  async function request(method, path, { token, body, headers, node } = {}) {
    const response = await send(`${node?.url ?? url}api/v1${path}`, {
      method,
      body: JSON.stringify(body),
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...headers,
      },
    });
    const text = await response.text();
    return { status: response.status, headers: response.headers, text, body: tryParseJson(text) };
  }

  function connect(path: string, token: string, node?): WebSocket {
    const address = `${node?.url ?? url}api/v1${path}`.replace(/^http/, 'ws');
    const socket = new WebSocket(address, { ca: nginx.cert, headers: { authorization: `Bearer ${token}` } });
    // A close follows every error.
    return socket.on('error', () => {});
  }

  /** Resolves once the socket has been greeted. `messages` fills with its JSON, and `closed` gives its code. */
  async function openSocket(path: string, { token, node }) {
    const socket = connect(path, token, node);
    const messages = [];
    socket.on('message', (data) => messages.push(JSON.parse(String(data))));
    const closed = new Promise<number>((resolve) => socket.on('close', resolve));
    await new Promise((resolve, reject) => socket.once('message', resolve).once('error', reject));
    return { socket, messages, closed };
  }

  async function addDevice(userId: string, name = 'Test device') {
    const { token, row } = await insertToken(db, {
      user_id: userId,
      kind: 'device',
      name,
      scope: 'all',
      created_at: Date.now(),
    });
    return { token, tokenId: row.id };
  }

  return {
    url,
    db,
    postgres,
    nginx,
    nodes,
    send,
    request,
    connect,
    openSocket,
    addDevice,
    get ownerToken() {
      return nodes[0].readOwnerToken();
    },
    startNodes: () => Promise.all(nodes.map((node) => node.start())),
    async addUser(name: string) {
      const user = await insertUser(db, { name, role: 'member', passwordHash: null, now: Date.now() });
      return { ...user, ...(await addDevice(user.id)) };
    },
    /** Runs SQL on a connection of its own, which no restart has broken. */
    async query(statement: string, values = []) {
      const client = new pg.Client(postgres.url);
      await client.connect();
      return (await client.query(statement, values).finally(() => client.end())).rows;
    },
  };
}

export type Cluster = Awaited<ReturnType<typeof createCluster>>;
