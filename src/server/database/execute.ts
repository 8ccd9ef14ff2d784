import { type CompiledQuery, type Kysely, SqliteAdapter, type SqliteDatabase } from 'kysely';

export interface Result<Row> {
  rows: Row[];
  /** It is counted only for a statement that returns no rows. */
  changedRows: number;
}

/** A database and its transactions share their adapter, so each can reach the connection through it. */
export class DirectSqliteAdapter extends SqliteAdapter {
  constructor(readonly connection: SqliteDatabase) {
    super();
  }
}

/**
 * Runs a compiled query. Kysely's queue for a connection costs more than a simple query does on
 * SQLite, so it is used only if the connection is not in the state that the caller expects: in someone else's
 * transaction, rolled back, or closed.
 */
export function execute<Tables, Row>(
  db: Kysely<Tables>,
  query: CompiledQuery<Row>,
): Result<Row> | Promise<Result<Row>> {
  const executor = db.getExecutor();
  const { adapter } = executor;
  if (!(adapter instanceof DirectSqliteAdapter) || adapter.connection.inTransaction !== db.isTransaction) {
    return executor
      .executeQuery<Row>(query)
      .then(({ rows, numAffectedRows = 0 }) => ({ rows, changedRows: Number(numAffectedRows) }));
  }
  const statement = adapter.connection.prepare(query.sql);
  if (statement.reader) return { rows: statement.all(query.parameters) as Row[], changedRows: 0 };
  return { rows: [], changedRows: Number(statement.run(query.parameters).changes) };
}
