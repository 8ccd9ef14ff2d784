import {
  CompiledQuery,
  type DatabaseConnection,
  type SqliteDatabase,
  SqliteDriver,
  type TransactionSettings,
} from 'kysely';

/**
 * Begins and ends SQLite's transactions. SQLite rolls one back by itself after some errors, such as a full disk, and
 * Kysely does not learn of that if the query went past it.
 */
export class TransactionDriver extends SqliteDriver {
  private hasBegun = false;

  constructor(private readonly database: SqliteDatabase) {
    super({
      database: {
        get inTransaction() {
          return database.inTransaction;
        },
        close: () => database.close(),
        prepare: (sql) => {
          // If the error was caught, each later statement would be committed on its own.
          if (this.hasBegun && !database.inTransaction)
            throw new Error('SQLite has rolled the transaction back.');
          return database.prepare(sql);
        },
      },
    });
  }

  /** A transaction that takes the write lock only at its first write fails if another process wrote meanwhile. */
  override async beginTransaction(
    connection: DatabaseConnection,
    settings?: TransactionSettings,
  ): Promise<void> {
    const begin = settings?.accessMode === 'read only' ? 'begin' : 'begin immediate';
    await connection.executeQuery(CompiledQuery.raw(begin));
    this.hasBegun = true;
  }

  /** A second rollback would hide the error behind its own. */
  override async rollbackTransaction(connection: DatabaseConnection): Promise<void> {
    if (this.database.inTransaction) await super.rollbackTransaction(connection);
  }

  override releaseConnection(): Promise<void> {
    this.hasBegun = false;
    return super.releaseConnection();
  }
}
