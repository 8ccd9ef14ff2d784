import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { type RawBuilder, sql } from 'kysely';
import type { WebSocket } from 'ws';
import { insertToken } from '../../../src/server/accounts/tokens.ts';
import { insertUser } from '../../../src/server/accounts/users.ts';
import { writeTransaction } from '../../../src/server/database/database.ts';
import { type DatabaseLocation, openDatabase } from '../../../src/server/database/open.ts';
import { FEATURES } from '../../../src/server/features.ts';
import { DIST } from '../../build/paths.ts';
import { startTemporaryPostgres } from '../../temporary-postgres.ts';
import type { Cleanups } from '../cleanups.ts';
import type { Settings } from '../harness.ts';
import { createTempDir } from '../temp-dir.ts';
import { createDevice, type DeskshopDevice, openSocket } from './deskshop-device.ts';
import { createJsonClient, type JsonClient, type Peer } from './peer.ts';
import { stopProcess } from './processes.ts';

const POSTGRES_PID = sql`select split_part(pg_read_file('postmaster.pid'), chr(10), 1)`;
const POSTGRES_BYTES = sql`select pg_database_size(current_database())`;
const SQLITE_BYTES = sql`select page_count * page_size from pragma_page_count, pragma_page_size`;

interface Account {
  id: string;
  tokens: string[];
}

export interface Deskshop extends Peer {
  pid: number;
  postgresPid?: number;
  createDevice(account: number): DeskshopDevice;
  /** Returns a client of the whole API, for the account with that number. */
  createClient(account: number): JsonClient;
  openSocket(account: number, path: string): WebSocket;
  readDatabaseBytes(): Promise<number>;
}

/** Runs the built `deskshop serve`, and resolves when it has printed its address. */
export async function spawnServer(
  args: string[],
  cleanups: Cleanups,
): Promise<{ origin: string; pid: number }> {
  const child = spawn(process.execPath, [join(DIST, 'cli.js'), 'serve', '--port=0', ...args], {
    stdio: ['ignore', 'pipe', 'inherit'],
    // One account here writes faster than a person could.
    env: {
      ...process.env,
      DESKSHOP_RATE_LIMIT: '100000000',
      DESKSHOP_QUOTA_MB: '10240',
      DESKSHOP_LOG_LEVEL: 'warn',
    },
  });
  cleanups.push(() => stopProcess(child));
  const [output] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  const origin = String(output).match(/Deskshop is at (http:\/\/[^/]+)/)?.[1];
  if (!origin || !child.pid) throw new Error('The server did not start.');
  return { origin, pid: child.pid };
}

/** Returns a database whose accounts have two devices each, and the flags that give it to a server. */
export async function createDatabase(
  settings: Settings,
  accountCount: number,
  cleanups: Cleanups,
): Promise<{ args: string[]; accounts: Account[]; location: DatabaseLocation }> {
  const dataDir = await createTempDir(cleanups);
  const postgres = settings.postgres ? await startTemporaryPostgres({ fsync: true }) : undefined;
  if (postgres) cleanups.push(postgres.remove);
  const location = { dataDir, databaseUrl: postgres?.url };
  const args = [`--data=${dataDir}`, ...(postgres ? [`--database=${postgres.url}`] : [])];
  return { args, accounts: await addAccounts(location, accountCount), location };
}

export async function startDeskshop(
  settings: Settings,
  accountCount: number,
  cleanups: Cleanups,
  extraArgs: string[] = [],
): Promise<Deskshop> {
  const { args, accounts, location } = await createDatabase(settings, accountCount, cleanups);
  const { origin, pid } = await spawnServer([...args, ...extraArgs], cleanups);
  const getAccount = (index: number): Account => accounts[index] as Account;
  const deviceCounts = new Map<number, number>();
  return {
    pid,
    postgresPid: settings.postgres ? await readNumber(location, POSTGRES_PID) : undefined,
    readDatabaseBytes: () => readNumber(location, settings.postgres ? POSTGRES_BYTES : SQLITE_BYTES),
    openSocket: (account, path) => openSocket(origin, path, getAccount(account).tokens[0] as string),
    createClient(account) {
      const client = createJsonClient(origin, { authorization: `Bearer ${getAccount(account).tokens[0]}` });
      cleanups.push(client.disconnect);
      return client;
    },
    createDevice(account) {
      const { id, tokens } = getAccount(account);
      const count = deviceCounts.get(account) ?? 0;
      deviceCounts.set(account, count + 1);
      const device = createDevice(origin, id, tokens[count % tokens.length] as string);
      cleanups.push(device.disconnect);
      return device;
    },
  };
}

async function readNumber(location: DatabaseLocation, query: RawBuilder<unknown>): Promise<number> {
  const db = await openDatabase(location, FEATURES);
  const { rows } = await query.execute(db).finally(() => db.destroy());
  return Number(Object.values(Object(rows[0]))[0]);
}

/** It writes to the database, because signing thousands in would take minutes of password hashing. */
async function addAccounts(location: DatabaseLocation, count: number): Promise<Account[]> {
  const db = await openDatabase(location, FEATURES);
  const now = Date.now();
  const accounts: Account[] = [];
  await writeTransaction(db, async (trx) => {
    while (accounts.length < count) {
      const { id } = await insertUser(trx, {
        name: `user${accounts.length}`,
        role: 'member',
        passwordHash: null,
        now,
      });
      const tokens: string[] = [];
      for (const name of ['Laptop', 'Phone'])
        tokens.push(
          (await insertToken(trx, { user_id: id, kind: 'device', name, scope: 'all', created_at: now }))
            .token,
        );
      accounts.push({ id, tokens });
    }
  });
  await db.destroy();
  return accounts;
}
