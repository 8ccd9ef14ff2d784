import { Kysely, PostgresDialect } from 'kysely';
import pg from 'pg';
import type { Database } from './database.ts';
import { getStatementName } from './prepared.ts';

const CONNECT_TIMEOUT_MS = 10_000;
const QUERY_TIMEOUT_MS = 60_000;
/** PostgreSQL ends a transaction that waits this long for its node, so that a frozen node gives up its locks. */
const IDLE_TRANSACTION_MS = 10_000;

const pools = new WeakMap<Database, pg.Pool>();

export function getConnectionOptions(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    application_name: 'deskshop',
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: QUERY_TIMEOUT_MS,
    // Without probes, a connection whose other end has vanished would look idle for ever.
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
}

async function onConnect(client: pg.ClientBase): Promise<void> {
  client.on('error', () => {});
  wrapQuery(client as pg.Client);
  // A pooler would refuse this among the connection's options.
  await client.query(`set idle_in_transaction_session_timeout = ${IDLE_TRANSACTION_MS}`);
}

function wrapQuery(client: pg.Client): void {
  const { query } = client;
  client.query = ((text: string, ...rest: unknown[]) => {
    // Kysely sends only a query's text, which PostgreSQL would parse and plan every time.
    const name = getStatementName(text);
    return Reflect.apply(query, client, [name ? { name, text } : text, ...rest])?.catch((error: Error) => {
      // `pg` only stops waiting for a query that times out, and the pool would hand out its connection, still busy.
      if (error.message === 'Query read timeout') void client.end();
      throw error;
    });
  }) as typeof query;
}

export function openPostgres(url: string): Database {
  const types = new pg.TypeOverrides();
  // Counters, times and sums all fit a number, which is also what SQLite returns.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  types.setTypeParser(pg.types.builtins.NUMERIC, Number);
  const pool = new pg.Pool({ ...getConnectionOptions(url), types, onConnect });
  // A lost connection fails its query, and the pool replaces it. An `error` event with no listener would end the process.
  pool.on('error', () => {});
  const db: Database = new Kysely({ dialect: new PostgresDialect({ pool }) });
  pools.set(db, pool);
  return db;
}

export const getPool = (db: Database): pg.Pool | undefined => pools.get(db);
