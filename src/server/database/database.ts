import {
  type ColumnDataType,
  type Kysely,
  PostgresAdapter,
  type SelectQueryBuilder,
  sql,
  type Transaction,
} from 'kysely';
import { createGroupCommitter, type GroupCommitter } from './group-commit.ts';

/**
 * Each feature adds its tables with `declare module`, as `accounts/tables.ts` does. Only `text`, `integer`,
 * `bigint` and `blobType` columns behave alike on both databases. Times are `bigint` milliseconds.
 */
export interface Tables {
  migrations: { feature: string; version: number };
}

/** The database, or a transaction on it. */
export type Database = Kysely<Tables>;

const committers = new WeakMap<Database, GroupCommitter<Tables>>();

/**
 * Commits what `run` does, or nothing if it throws. SQLite runs one transaction at a time, so a query on `db`
 * from inside `run` would wait for ever. PostgreSQL runs many, so lock what you read with `forUpdate`.
 */
export function writeTransaction<T>(db: Database, run: (trx: Transaction<Tables>) => Promise<T>): Promise<T> {
  if (isPostgres(db)) return db.transaction().execute(run);
  const commit = committers.get(db) ?? createGroupCommitter(db);
  committers.set(db, commit);
  return commit(run);
}

/** Gives all the queries of `run` one view of the database. */
export function readTransaction<T>(db: Database, run: (trx: Transaction<Tables>) => Promise<T>): Promise<T> {
  return db.transaction().setAccessMode('read only').setIsolationLevel('repeatable read').execute(run);
}

export function isPostgres(db: Database): boolean {
  return db.getExecutor().adapter instanceof PostgresAdapter;
}

/** The column type for bytes. Both databases take and return a `Uint8Array`. */
export function blobType(db: Database): ColumnDataType {
  return isPostgres(db) ? 'bytea' : 'blob';
}

/** Locks the selected rows until the write transaction ends. On SQLite it has locked everything already. */
export function forUpdate<DB, Table extends keyof DB, Row>(
  trx: Database,
  query: SelectQueryBuilder<DB, Table, Row>,
): SelectQueryBuilder<DB, Table, Row> {
  return isPostgres(trx) ? query.forUpdate() : query;
}

/** Like `forUpdate`, where there is no row to lock: write transactions that take one name run in turn. */
export async function takeLock(trx: Database, name: string): Promise<void> {
  if (isPostgres(trx)) await sql`select pg_advisory_xact_lock(hashtext(${`deskshop ${name}`}))`.execute(trx);
}
