// Copies all rows between two databases of either kind, in memory that does not grow with them.
import { setImmediate } from 'node:timers/promises';
import { type Kysely, sql } from 'kysely';
import { MIB } from '../../bundle/limits.ts';
import { type Database, isPostgres, writeTransaction } from './database.ts';

const BATCH_ROWS = 200;
const BATCH_BYTES = 4 * MIB;

type Row = Record<string, unknown>;
type AnyDatabase = Kysely<Record<string, Row>>;

/** Replaces the rows of `tables`, which lists each after those that it refers to. On PostgreSQL, `source` must be a transaction. */
export function copyTables(source: Database, target: Database, tables: string[]): Promise<void> {
  return writeTransaction(target, async (trx) => {
    const untyped = trx as unknown as AnyDatabase;
    for (const each of [source, trx]) await allowPauses(each);
    if (!isPostgres(trx)) for (const table of tables.toReversed()) await untyped.deleteFrom(table).execute();
    // Deleting a large table's rows would take longer than a query may.
    else await sql`truncate ${sql.join(tables.map((table) => sql.table(table)))}`.execute(trx);
    for (const table of tables) {
      const batches = isPostgres(source) ? readPostgres(source, table) : readSqlite(source, table);
      for await (const rows of batches) {
        await untyped.insertInto(table).values(rows).execute();
        // SQLite never waits, so without this no signal would be handled until the end.
        await setImmediate();
      }
    }
  });
}

/** A transaction on one side is idle while the other side's disk is busy, which would make PostgreSQL end it. */
async function allowPauses(trx: Database): Promise<void> {
  if (isPostgres(trx)) await sql`set local idle_in_transaction_session_timeout = 0`.execute(trx);
}

async function* readSqlite(db: Database, table: string): AsyncIterable<Row[]> {
  let rows: Row[] = [];
  let bytes = 0;
  for await (const row of (db as unknown as AnyDatabase).selectFrom(table).selectAll().stream()) {
    for (const value of Object.values(row)) bytes += Object(value).length ?? 0;
    if (rows.push(row) < BATCH_ROWS && bytes < BATCH_BYTES) continue;
    yield rows;
    rows = [];
    bytes = 0;
  }
  if (rows.length > 0) yield rows;
}

/** A cursor counts rows and not bytes, and a row may hold a whole bundle. So the large ones are read one by one. */
async function* readPostgres(trx: Database, table: string): AsyncIterable<Row[]> {
  const { rows: columns } = await sql<{ name: string }>`
    select column_name as name from information_schema.columns
    where table_schema = current_schema() and table_name = ${table} and data_type in ('text', 'bytea')`.execute(
    trx,
  );
  const sizes = columns.map(({ name }) => sql`coalesce(octet_length(${sql.id(name)}), 0)`);
  const isSmall = sql`${sql.join([sql`0`, ...sizes], sql` + `)} <= ${sql.lit(Math.floor(BATCH_BYTES / BATCH_ROWS))}`;
  for (const [filter, count] of [
    [isSmall, BATCH_ROWS],
    [sql`not (${isSmall})`, 1],
  ] as const) {
    await sql`declare backup_rows no scroll cursor for select * from ${sql.table(table)} where ${filter}`.execute(
      trx,
    );
    for (;;) {
      const { rows } = await sql<Row>`fetch ${sql.lit(count)} from backup_rows`.execute(trx);
      if (rows.length === 0) break;
      yield rows;
    }
    await sql`close backup_rows`.execute(trx);
  }
}
