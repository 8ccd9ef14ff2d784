import { type InsertObject, type InsertQueryBuilder, type InsertResult, sql } from 'kysely';
import type { Database, Tables } from './database.ts';

type Column<Table extends keyof Tables> = keyof Tables[Table] & string;

/** Inserts rows. Where one with the same `key` exists, all its other columns but `keptColumns` are replaced. */
export function upsert<Table extends keyof Tables>(
  db: Database,
  table: Table,
  rows: Tables[Table][],
  key: Column<Table>[],
  keptColumns: Column<Table>[] = [],
): InsertQueryBuilder<Tables, Table, InsertResult> {
  const unchanged: string[] = [...key, ...keptColumns];
  const replaced = Object.keys(rows[0] ?? {}).filter((column) => !unchanged.includes(column));
  const updates = Object.fromEntries(replaced.map((column) => [column, sql.ref(`excluded.${column}`)]));
  return db
    .insertInto(table)
    .values(rows as InsertObject<Tables, Table>[])
    .onConflict((conflict) => conflict.columns(key).doUpdateSet(updates as never));
}
