import { Kysely, type SqliteDatabase, SqliteDialect, type SqliteStatement } from 'kysely';
import { tryOrUndefined } from '../../common/errors.ts';
import type { Database } from './database.ts';
import { DirectSqliteAdapter } from './execute.ts';
import { TransactionDriver } from './sqlite-driver.ts';

/** How long a write waits for another process, such as `deskshop admin`, to finish its own. */
const BUSY_TIMEOUT_MS = 5000;
/** Writes change the same pages again and again, so a longer log than SQLite's default saves copying them. */
const CHECKPOINT_PAGES = 4000;
/** A group of writes that outgrows the cache writes its pages to the log more than once. This is up to 32 MB. */
const CACHE_PAGES = 8000;
const MAX_CACHED_STATEMENTS = 500;

/** The part of `node:sqlite` that is used here. Node 20's types lack it. */
interface Connection {
  isTransaction: boolean;
  exec(sql: string): void;
  close(): void;
  prepare(sql: string): {
    columns(): { name: string }[];
    setReturnArrays(enabled: boolean): void;
    all(...parameters: unknown[]): unknown[][];
    iterate(...parameters: unknown[]): IterableIterator<unknown[]>;
    run(...parameters: unknown[]): { changes: number | bigint; lastInsertRowid: number | bigint };
  };
}

interface SqliteModule {
  DatabaseSync: new (path: string, options: { readOnly: boolean }) => Connection;
  StatementSync: { prototype: object };
}

export async function openConnection(path: string, readOnly = false): Promise<Connection> {
  const { DatabaseSync } =
    loadNodeSqlite() ?? ((await import('@photostructure/sqlite')) as unknown as SqliteModule);
  return new DatabaseSync(path, { readOnly });
}

/** `path` may also be a `file:` URI. */
export async function openSqlite(path: string, { readOnly = false } = {}): Promise<Database> {
  const connection = await openConnection(path, readOnly);
  try {
    connection.exec(
      `pragma busy_timeout = ${BUSY_TIMEOUT_MS}; pragma foreign_keys = on; pragma synchronous = full;
      pragma wal_autocheckpoint = ${CHECKPOINT_PAGES}; pragma cache_size = ${CACHE_PAGES}`,
    );
  } catch (error) {
    connection.close();
    throw error;
  }
  const database = adaptConnection(connection, readOnly);
  const dialect = new SqliteDialect({ database });
  dialect.createAdapter = () => new DirectSqliteAdapter(database);
  dialect.createDriver = () => new TransactionDriver(database);
  return new Kysely({ dialect });
}

/** Returns Node's own module, unless it is missing or too old to return rows as arrays. */
function loadNodeSqlite(): SqliteModule | undefined {
  const { emitWarning } = process;
  // Some versions warn that the module is experimental as it loads, which a user can do nothing about.
  process.emitWarning = () => {};
  try {
    const sqlite = process.getBuiltinModule('node:sqlite') as SqliteModule | undefined;
    return sqlite && 'setReturnArrays' in sqlite.StatementSync.prototype ? sqlite : undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** Node 22 binds empty bytes as NULL if no memory lies behind them. */
function toBindable(value: unknown): unknown {
  return value instanceof Uint8Array && value.length === 0 ? new Uint8Array(new ArrayBuffer(1), 0, 0) : value;
}

function toRow(names: string[], values: unknown[]): Record<string, unknown> {
  const row: Record<string, unknown> = {};
  for (let index = 0; index < names.length; index++) row[names[index] as string] = values[index];
  return row;
}

/** Gives a connection the shape that Kysely expects, and reuses its prepared statements. */
function adaptConnection(connection: Connection, readOnly: boolean): SqliteDatabase {
  const statements = new Map<string, SqliteStatement>();
  let isClosed = false;
  return {
    get inTransaction() {
      return isClosed ? undefined : connection.isTransaction;
    },
    close() {
      isClosed = true;
      // `@photostructure/sqlite` really closes only when its statements are collected, and would leave the log
      // unmerged. If the disk is full the log just stays, and the next start reads it.
      if (!readOnly) tryOrUndefined(() => connection.exec('pragma wal_checkpoint(truncate)'));
      connection.close();
    },
    prepare(sql) {
      const cached = statements.get(sql);
      if (cached) return cached;
      const prepared = connection.prepare(sql);
      // Native code takes twice as long to make an object as an array, and the object is slow to use.
      prepared.setReturnArrays(true);
      const names = prepared.columns().map(({ name }) => name);
      const statement: SqliteStatement = {
        reader: names.length > 0,
        all: (parameters) =>
          prepared.all(...parameters.map(toBindable)).map((values) => toRow(names, values)),
        *iterate(parameters) {
          for (const values of prepared.iterate(...parameters.map(toBindable))) yield toRow(names, values);
        },
        run: (parameters) => prepared.run(...parameters.map(toBindable)),
      };
      if (statements.size >= MAX_CACHED_STATEMENTS) statements.clear();
      statements.set(sql, statement);
      return statement;
    },
  };
}
