import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { sql } from 'kysely';
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import type { Config } from '../config.ts';
import type { Database } from './database.ts';
import { isBusy, isDamaged } from './errors.ts';
import { checkVersions, type FeatureSchema, migrate } from './migrate.ts';
import { openSqlite } from './sqlite.ts';

export type DatabaseLocation = Pick<Config, 'dataDir' | 'databaseUrl'>;

export function getSqlitePath(dataDir: string): string {
  return join(dataDir, 'deskshop.sqlite');
}

/** Opens the database, creating it if need be, and brings its tables up to date. */
export async function openDatabase(location: DatabaseLocation, features: FeatureSchema[]): Promise<Database> {
  const { dataDir, databaseUrl } = location;
  let db: Database | undefined;
  try {
    if (databaseUrl) {
      db = (await import('./postgres.ts')).openPostgres(databaseUrl);
    } else {
      const path = getSqlitePath(dataDir);
      await mkdir(dataDir, { recursive: true, mode: 0o700 });
      // SQLite would make the file readable by everyone. Its journals take the mode of the file.
      if (!existsSync(path)) await writeFile(path, '', { flag: 'a', mode: 0o600 });
      await checkSqliteVersions(path, features);
      db = await openSqlite(path);
      await enableWriteAheadLog(db);
    }
    await migrate(db, features);
    return db;
  } catch (error) {
    await db?.destroy();
    throw error instanceof DeskshopError ? error : describeOpenFailure(location, error);
  }
}

/** Opens the database as it is. An older server may be running on it, so nothing is created or migrated. */
export async function openExistingDatabase(
  location: DatabaseLocation,
  features: FeatureSchema[],
): Promise<Database> {
  const { dataDir, databaseUrl } = location;
  const path = getSqlitePath(dataDir);
  let db: Database | undefined;
  try {
    if (databaseUrl) {
      db = (await import('./postgres.ts')).openPostgres(databaseUrl);
    } else if (existsSync(path)) {
      await checkSqliteVersions(path, features);
      db = await openSqlite(path);
    }
    if (db && (await checkVersions(db, features)).size > 0) return db;
    throw new DeskshopError(
      'not_found',
      `No server has stored anything in ${databaseUrl ? 'that database' : dataDir}. Give the same --data or --database as the server has.`,
    );
  } catch (error) {
    await db?.destroy();
    throw error instanceof DeskshopError ? error : describeOpenFailure(location, error);
  }
}

async function checkSqliteVersions(path: string, features: FeatureSchema[]): Promise<void> {
  // Even a reader creates a log, unless it is told that the file cannot change.
  const source = existsSync(`${path}-wal`) ? path : `${pathToFileURL(path)}?immutable=1`;
  const db = await openSqlite(source, { readOnly: true });
  try {
    await checkVersions(db, features);
  } finally {
    await db.destroy();
  }
}

/** SQLite does not wait for its lock when it changes the journal mode, so processes that start together retry. */
async function enableWriteAheadLog(db: Database, retries = 50): Promise<void> {
  try {
    await sql`pragma journal_mode = wal`.execute(db);
  } catch (error) {
    if (!isBusy(error) || retries === 0) throw error;
    await sleep(100);
    await enableWriteAheadLog(db, retries - 1);
  }
}

export function describeOpenFailure(
  { dataDir, databaseUrl }: DatabaseLocation,
  error: unknown,
): DeskshopError {
  const reason = errorMessage(error instanceof AggregateError ? error.errors[0] : error);
  const fix = isDamaged(error)
    ? 'Move it away, with its -wal and -shm files, then run "deskshop admin restore" with a backup.'
    : 'Check that the folder is writable and has room, or choose another with --data.';
  // The URL is left out, because it may hold a password.
  const message = databaseUrl
    ? `The PostgreSQL database cannot be opened: ${reason}. Check that it is running, and check --database.`
    : `${getSqlitePath(dataDir)} cannot be opened: ${reason}. ${fix}`;
  return new DeskshopError('storage_failed', message, { cause: error });
}
