import { sql } from 'kysely';
import { DeskshopError } from '../../common/errors.ts';
import { type Database, isPostgres, takeLock, writeTransaction } from './database.ts';

export type Migration = (db: Database) => Promise<void>;

export interface FeatureSchema {
  name: string;
  migrations?: Migration[];
}

/**
 * Returns how many of each feature's migrations have run. It only reads, and throws if a newer version of
 * Deskshop has changed the database.
 */
export async function checkVersions(db: Database, features: FeatureSchema[]): Promise<Map<string, number>> {
  const findTable = isPostgres(db)
    ? sql`select 1 from pg_tables where schemaname = current_schema() and tablename = 'migrations'`
    : sql`select 1 from sqlite_master where name = 'migrations'`;
  if ((await findTable.execute(db)).rows.length === 0) return new Map();
  const rows = await db.selectFrom('migrations').select(['feature', 'version']).execute();
  for (const { feature, version } of rows) {
    if (version > (features.find(({ name }) => name === feature)?.migrations?.length ?? 0)) {
      throw new DeskshopError(
        'newer_format',
        `The database was written by a newer version of Deskshop than this one (${DESKSHOP_VERSION}), and has not been changed. Update Deskshop to open it.`,
      );
    }
  }
  return new Map(rows.map(({ feature, version }) => [feature, version]));
}

/** Runs the migrations that are due, all or none. Of nodes that start together, the first does the work. */
export async function migrate(db: Database, features: FeatureSchema[]): Promise<void> {
  await writeTransaction(db, async (trx) => {
    await takeLock(trx, 'migrations');
    const versions = await checkVersions(trx, features);
    await trx.schema
      .createTable('migrations')
      .ifNotExists()
      .addColumn('feature', 'text', (column) => column.primaryKey())
      .addColumn('version', 'integer', (column) => column.notNull())
      .execute();
    for (const { name, migrations = [] } of features) {
      const due = migrations.slice(versions.get(name) ?? 0);
      if (due.length === 0) continue;
      for (const migration of due) await migration(trx);
      await trx
        .insertInto('migrations')
        .values({ feature: name, version: migrations.length })
        .onConflict((conflict) => conflict.column('feature').doUpdateSet({ version: migrations.length }))
        .execute();
    }
  });
}
