import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import type { Config } from '../config.ts';
import type { Database } from './database.ts';
import { isBusy } from './errors.ts';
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
    throw error instanceof DeskshopError ? error : describeFailure(location, error);
  }
}

async function checkSqliteVersions(path: string, features: FeatureSchema[]): Promise<void> {
  // Closing a writable connection would move a leftover log into the file. A read-only one would leave a new log.
  const db = await openSqlite(path, { readOnly: existsSync(`${path}-wal`) });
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

function describeFailure({ dataDir, databaseUrl }: DatabaseLocation, error: unknown): DeskshopError {
  const reason = errorMessage(error instanceof AggregateError ? error.errors[0] : error);
  // The URL is left out, because it may hold a password.
  const message = databaseUrl
    ? `The PostgreSQL database cannot be opened: ${reason}. Check that it is running, and check --database.`
    : `${getSqlitePath(dataDir)} cannot be opened: ${reason}. Check that the folder is writable and has room, or choose another with --data.`;
  return new DeskshopError('storage_failed', message, { cause: error });
}
