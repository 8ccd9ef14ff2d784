// A backup is a SQLite file with the same tables as the database, so it also moves data between the two kinds.
import { createReadStream, rmSync } from 'node:fs';
import { copyFile, mkdtemp, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { sql } from 'kysely';
import { DeskshopError, tryOrUndefined } from '../../common/errors.ts';
import { copyTables } from './copy-tables.ts';
import { type Database, isPostgres, readTransaction } from './database.ts';
import { isDamaged } from './errors.ts';
import { checkVersions, type FeatureSchema, migrate } from './migrate.ts';
import { openSqlite } from './sqlite.ts';

/** Writes the database as it is at one moment to `path`, which appears only once it is complete. */
export function writeBackup(db: Database, features: FeatureSchema[], path: string): Promise<void> {
  return withDraft(dirname(path), async (draft) => {
    await writeFile(draft, '', { mode: 0o600 });
    await withSqlite(draft, (backup) =>
      readTransaction(db, async (source) => {
        // Writing to a slow disk may take longer than a node's transaction is allowed to wait.
        if (isPostgres(db)) await sql`set local idle_in_transaction_session_timeout = 0`.execute(source);
        // The backup keeps the database's version, so that one made before an update can undo the update.
        const versions = await checkVersions(source, features);
        const applied = features.map(({ name, migrations }) => ({
          name,
          migrations: migrations?.slice(0, versions.get(name) ?? 0),
        }));
        await migrate(backup, applied);
        await copyTables(source, backup, await listTables(backup));
      }),
    );
    await rename(draft, path).catch(() => copyFile(draft, path));
  });
}

/**
 * Checks a backup, and brings a copy of it in `tempDir` up to date. `use` is given the function that replaces all
 * of an up-to-date database with it, in one transaction.
 */
export function openBackup(
  path: string,
  features: FeatureSchema[],
  tempDir: string,
  use: (restoreInto: (db: Database) => Promise<void>) => Promise<void>,
): Promise<void> {
  return withDraft(tempDir, async (draft) => {
    await writeFile(draft, createReadStream(path), { mode: 0o600 });
    await assertBackup(draft, features, path);
    await withSqlite(draft, async (backup) => {
      await migrate(backup, features);
      await use(async (db) => copyTables(backup, db, await listTables(backup)));
    });
  });
}

async function assertBackup(file: string, features: FeatureSchema[], name: string): Promise<void> {
  const isSound = await withSqlite(file, async (backup) => {
    const { rows } = await sql<{ quick_check: string }>`pragma quick_check(1)`.execute(backup);
    return rows[0]?.quick_check === 'ok' && (await checkVersions(backup, features)).size > 0;
  }).catch((error: unknown) => {
    if (!isDamaged(error)) throw error;
  });
  if (isSound) return;
  throw new DeskshopError(
    'invalid_backup',
    `${name} is damaged, or was not made by "deskshop admin backup". Nothing was changed. Choose another file.`,
  );
}

/** On Windows, `@photostructure/sqlite` may still hold the draft, which then cannot be moved or removed. */
async function withDraft(parent: string, use: (path: string) => Promise<void>): Promise<void> {
  const dir = await mkdtemp(join(parent, '.deskshop-'));
  const remove = (): void => tryOrUndefined(() => rmSync(dir, { recursive: true, force: true }));
  process.once('exit', remove);
  await use(join(dir, 'draft.sqlite')).finally(() => {
    process.off('exit', remove);
    remove();
  });
}

async function withSqlite<T>(path: string, use: (db: Database) => Promise<T>): Promise<T> {
  const db = await openSqlite(path);
  return use(db).finally(() => db.destroy());
}

/** Lists a SQLite database's tables, each after the ones that it refers to. */
async function listTables(db: Database): Promise<string[]> {
  const { rows } = await sql<{ name: string; parent: string | null }>`
    select tables.name, keys."table" as parent
    from sqlite_master as tables left join pragma_foreign_key_list(tables.name) as keys
    where tables.type = 'table' and tables.name not like 'sqlite_%' and tables.name != 'migrations'`.execute(
    db,
  );
  const visited = new Set<string>();
  const visit = (table: string): string[] => {
    if (visited.has(table)) return [];
    visited.add(table);
    return [...rows.flatMap(({ name, parent }) => (name === table && parent ? visit(parent) : [])), table];
  };
  return rows.flatMap(({ name }) => visit(name));
}
