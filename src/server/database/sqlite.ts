import {
  CompiledQuery,
  type DatabaseConnection,
  Kysely,
  type SqliteDatabase,
  SqliteDialect,
  SqliteDriver,
  type SqliteStatement,
  type TransactionSettings,
} from 'kysely';
import { tryOrUndefined } from '../../common/errors.ts';
import type { Database } from './database.ts';

/** How long a write waits for another process, such as `deskshop admin`, to finish its own. */
const BUSY_TIMEOUT_MS = 5000;
const MAX_CACHED_STATEMENTS = 500;

/** The part of `node:sqlite` that is used here. Node 20's types lack it. */
interface Connection {
  isTransaction: boolean;
  exec(sql: string): void;
  close(): void;
  prepare(sql: string): {
    columns(): unknown[];
    all(...parameters: unknown[]): unknown[];
    iterate(...parameters: unknown[]): IterableIterator<unknown>;
    run(...parameters: unknown[]): { changes: number | bigint; lastInsertRowid: number | bigint };
  };
}

interface SqliteModule {
  DatabaseSync: new (path: string, options: { readOnly: boolean }) => Connection;
  StatementSync: { prototype: object };
}

/** `path` may also be a `file:` URI. */
export async function openSqlite(path: string, { readOnly = false } = {}): Promise<Database> {
  const { DatabaseSync } =
    loadNodeSqlite() ?? ((await import('@photostructure/sqlite')) as unknown as SqliteModule);
  const connection = new DatabaseSync(path, { readOnly });
  try {
    connection.exec(
      `pragma busy_timeout = ${BUSY_TIMEOUT_MS}; pragma foreign_keys = on; pragma synchronous = full`,
    );
  } catch (error) {
    connection.close();
    throw error;
  }
  const config = { database: adaptConnection(connection, readOnly) };
  const dialect = new SqliteDialect(config);
  dialect.createDriver = () => new LockingDriver(config);
  return new Kysely({ dialect });
}

/** Returns Node's own module, unless it is missing or too old to describe a statement's columns. */
function loadNodeSqlite(): SqliteModule | undefined {
  const { emitWarning } = process;
  // Some versions warn that the module is experimental as it loads, which a user can do nothing about.
  process.emitWarning = () => {};
  try {
    const sqlite = process.getBuiltinModule('node:sqlite') as SqliteModule | undefined;
    return sqlite && 'columns' in sqlite.StatementSync.prototype ? sqlite : undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** A transaction that takes the write lock only at its first write fails if another process wrote meanwhile. */
class LockingDriver extends SqliteDriver {
  override async beginTransaction(
    connection: DatabaseConnection,
    settings?: TransactionSettings,
  ): Promise<void> {
    const begin = settings?.accessMode === 'read only' ? 'begin' : 'begin immediate';
    await connection.executeQuery(CompiledQuery.raw(begin));
  }
}

/** Node 22 binds empty bytes as NULL if no memory lies behind them. */
function toBindable(value: unknown): unknown {
  return value instanceof Uint8Array && value.length === 0 ? new Uint8Array(new ArrayBuffer(1), 0, 0) : value;
}

/** Gives a connection the shape that Kysely expects, and reuses its prepared statements. */
function adaptConnection(connection: Connection, readOnly: boolean): SqliteDatabase {
  const statements = new Map<string, SqliteStatement>();
  return {
    get inTransaction() {
      return connection.isTransaction;
    },
    close() {
      // `@photostructure/sqlite` really closes only when its statements are collected, and would leave the log
      // unmerged. If the disk is full the log just stays, and the next start reads it.
      if (!readOnly) tryOrUndefined(() => connection.exec('pragma wal_checkpoint(truncate)'));
      connection.close();
    },
    prepare(sql) {
      const cached = statements.get(sql);
      if (cached) return cached;
      const prepared = connection.prepare(sql);
      const statement: SqliteStatement = {
        reader: prepared.columns().length > 0,
        all: (parameters) => prepared.all(...parameters.map(toBindable)),
        iterate: (parameters) => prepared.iterate(...parameters.map(toBindable)),
        run: (parameters) => prepared.run(...parameters.map(toBindable)),
      };
      if (statements.size >= MAX_CACHED_STATEMENTS) statements.clear();
      statements.set(sql, statement);
      return statement;
    },
  };
}
