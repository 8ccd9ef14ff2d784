import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { request as sendRequest } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { tryParseJson } from '../../src/common/json.ts';
import { randomId } from '../../src/common/random-id.ts';
import type { Role } from '../../src/protocol/accounts.ts';
import { insertToken } from '../../src/server/accounts/tokens.ts';
import { insertUser } from '../../src/server/accounts/users.ts';
import { type Config, DEFAULT_LIMITS, DEFAULT_QUOTA_BYTES, type Limits } from '../../src/server/config.ts';
import type { Database } from '../../src/server/database/database.ts';
import { getSqlitePath, openDatabase } from '../../src/server/database/open.ts';
import type { Feature } from '../../src/server/feature.ts';
import { FEATURES } from '../../src/server/features.ts';
import { startServer } from '../../src/server/start.ts';

/** The URL of a temporary PostgreSQL server, on which tests create databases. Without it, they run on SQLite. */
export const POSTGRES_URL = process.env.DESKSHOP_TEST_DATABASE;

const EMPTY_TABLES = `do $$ declare name text; begin
  perform pg_terminate_backend(pid) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid();
  set local session_replication_role = replica;
  for name in select tablename from pg_tables where schemaname = 'public' and tablename <> 'migrations' loop
    execute format('delete from %I', name);
  end loop;
end $$`;

export interface TestServerOptions extends Partial<Omit<Config, 'limits'>> {
  limits?: Partial<Limits>;
  /** Features to run after the server's own. */
  extraFeatures?: Feature[];
  /** Where the clock starts. The default is now. */
  time?: number;
}

interface RequestOptions {
  token?: string;
  /** It is sent as JSON. */
  body?: unknown;
  /** It is sent as it is. */
  rawBody?: string | Uint8Array;
  /** Unlike `fetch`, this can set `Host` and `Sec-Fetch-Site`. */
  headers?: Record<string, string>;
}

export function createTempDir(): string {
  const dir = mkdtempSync(join(tmpdir(), 'deskshop-server-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

/** Runs a statement on the PostgreSQL server, by default outside any test's database. */
export async function administerPostgres(statement: string, url = POSTGRES_URL): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

async function createDatabase(): Promise<string> {
  const name = `test_${randomId()}`;
  await administerPostgres(`create database ${name}`);
  return name;
}

/** Returns an empty data folder and database, which are removed after the test. */
export async function createLocation(): Promise<Pick<Config, 'dataDir' | 'databaseUrl'>> {
  const dataDir = createTempDir();
  if (!POSTGRES_URL) return { dataDir };
  const name = await createDatabase();
  onTestFinished(() => administerPostgres(`drop database ${name} with (force)`));
  return { dataDir, databaseUrl: new URL(name, POSTGRES_URL).href };
}

/** Creating and dropping the tables takes longer than most tests do, so a worker uses them again. */
const emptiedDatabaseUrls: string[] = [];
let emptySqliteFile: Buffer | undefined;

async function borrowLocation(): Promise<Pick<Config, 'dataDir' | 'databaseUrl'>> {
  const dataDir = createTempDir();
  if (!POSTGRES_URL) {
    if (emptySqliteFile) writeFileSync(getSqlitePath(dataDir), emptySqliteFile, { mode: 0o600 });
    else await (await openDatabase({ dataDir }, FEATURES)).destroy();
    emptySqliteFile ??= readFileSync(getSqlitePath(dataDir));
    return { dataDir };
  }
  const databaseUrl = emptiedDatabaseUrls.pop() ?? new URL(await createDatabase(), POSTGRES_URL).href;
  onTestFinished(async () => {
    await administerPostgres(EMPTY_TABLES, databaseUrl);
    emptiedDatabaseUrls.push(databaseUrl);
  });
  return { dataDir, databaseUrl };
}

/** Starts a server in this process, until the test ends. Call it inside a test or `beforeEach`. */
export async function startTestServer({
  extraFeatures = [],
  time = Date.now(),
  ...options
}: TestServerOptions = {}) {
  const getLocation = extraFeatures.length > 0 ? createLocation : borrowLocation;
  const config: Config = {
    host: '127.0.0.1',
    port: 0,
    proxyCount: 0,
    quotaBytes: DEFAULT_QUOTA_BYTES,
    ...(options.dataDir ? { dataDir: options.dataDir } : await getLocation()),
    ...options,
    limits: { ...DEFAULT_LIMITS, ...options.limits },
  };
  /** It stands still until a test moves it. */
  const clock = {
    time,
    advance(ms: number): void {
      clock.time += ms;
    },
  };
  const start = () =>
    startServer(config, {
      serveFile: (_request, response) => response.writeHead(404).end(),
      now: () => clock.time,
      features: [...FEATURES, ...extraFeatures],
    });
  let running = await start();
  onTestFinished(() => running.close());
  const readOwnerToken = (): string => readFileSync(join(config.dataDir, 'owner-token'), 'utf8');

  /** Calls the API. `path` follows `/api/v1`. The reply's `body` is its JSON, if it has any. */
  async function request(
    method: string,
    path: string,
    { token, body, rawBody, headers }: RequestOptions = {},
  ) {
    const content = body === undefined ? rawBody : JSON.stringify(body);
    const outgoing = sendRequest(`${running.url}api/v1${path}`, {
      method,
      agent: false,
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...(content !== undefined &&
          !headers?.['transfer-encoding'] && { 'content-length': Buffer.byteLength(content) }),
        ...headers,
      },
    });
    // The server may refuse a body and hang up while it is still being sent.
    const [response] = await once(outgoing.on('error', () => {}).end(content), 'response');
    const bytes = await buffer(response);
    const text = bytes.toString();
    return { status: response.statusCode, headers: response.headers, bytes, text, body: tryParseJson(text) };
  }

  /** Opens a socket, or rejects with `{status}`. `messages` fills with its JSON, and `closed` gives its code. */
  async function openSocket(path: string, { token, headers }: RequestOptions = {}) {
    const socket = new WebSocket(`${running.url.replace('http', 'ws')}api/v1${path}`, {
      headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
    });
    const messages: unknown[] = [];
    socket.on('message', (data) => messages.push(JSON.parse(String(data))));
    const closed = new Promise<number>((resolve) => socket.on('close', resolve));
    await new Promise((resolve, reject) => {
      socket.on('open', resolve).on('error', reject);
      socket.on('unexpected-response', (_request, { statusCode: status }) => {
        reject(Object.assign(new Error(`The socket was refused with ${status}.`), { status }));
        socket.terminate();
      });
    });
    return { socket, messages, closed };
  }

  /** Signs another device in to an account. */
  async function addDevice(userId: string, name = 'Test device') {
    const fields = { user_id: userId, kind: 'device', name, scope: 'all', created_at: clock.time } as const;
    const { token, row } = await insertToken(running.context.db, fields);
    return { token, tokenId: row.id };
  }

  /** Adds a user who has one device and no password, because hashing one is slow. */
  async function addUser(name: string, role: Role = 'member') {
    const user = await insertUser(running.context.db, { name, role, passwordHash: null, now: clock.time });
    return { ...user, ...(await addDevice(user.id)) };
  }

  return {
    get url() {
      return running.url;
    },
    get context() {
      return running.context;
    },
    get ownerId() {
      return running.ownerId;
    },
    get ownerToken() {
      return readOwnerToken();
    },
    /** Pass it to `startTestServer` for a second node on the same database. */
    location: { dataDir: config.dataDir, databaseUrl: config.databaseUrl },
    clock,
    request,
    openSocket,
    addUser,
    addDevice,
    stop: () => running.close(),
    /** Starts again with the same data, on another port. */
    async restart(): Promise<void> {
      await running.close();
      running = await start();
    },
  };
}

export type TestServer = Awaited<ReturnType<typeof startTestServer>>;

/** Returns the `Cookie` header that a browser would send after this reply. */
export function getCookie({ headers }: { headers: { 'set-cookie'?: string[] } }): string {
  return (headers['set-cookie'] ?? []).map((cookie) => cookie.split(';')[0]).join('; ');
}

/** Returns every row of every table as a line of text, in a fixed order. */
export async function dumpDatabase(db: Database): Promise<string[]> {
  const lines: string[] = [];
  for (const { name } of await db.introspection.getTables()) {
    for (const row of await db.selectFrom(name).selectAll().execute()) {
      const values = Object.values(row).map((value) =>
        value instanceof Uint8Array ? Buffer.from(value).toString('hex') : value,
      );
      lines.push(`${name} ${JSON.stringify(values)}`);
    }
  }
  return lines.sort();
}
