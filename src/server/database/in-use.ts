// Keeps a restore from replacing the data under a running server, whose devices and sockets would not notice.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { DeskshopError } from '../../common/errors.ts';
import { isBusy } from './errors.ts';
import { type DatabaseLocation, describeOpenFailure } from './open.ts';
import { openConnection } from './sqlite.ts';

/** It stays empty. SQLite locks it through the system, so a lock ends with its process, and works between containers. */
const LOCK_FILE = 'deskshop.lock';
/** PostgreSQL lists a connection for a moment after it has closed. */
const POSTGRES_CHECKS = 10;
const CHECK_INTERVAL_MS = 200;
const COUNT_OTHERS = `select count(*)::int as count from pg_stat_activity where datname = current_database()
  and application_name = current_setting('application_name') and pid <> pg_backend_pid()`;

type Unlock = () => void;

async function lockFolder(dataDir: string, statement: string, refusal: string): Promise<Unlock> {
  let connection: Awaited<ReturnType<typeof openConnection>> | undefined;
  try {
    connection = await openConnection(join(dataDir, LOCK_FILE));
    connection.exec(`pragma journal_mode = memory; ${statement}`);
    return connection.close.bind(connection);
  } catch (error) {
    connection?.close();
    if (isBusy(error)) throw new DeskshopError('conflict', refusal);
    // A folder that cannot be written is reported by the database itself, and a full disk can still be read from.
    return () => {};
  }
}

/** Marks the data as in use by a server. On PostgreSQL, the server's connections show that. */
export async function lockForServer({ dataDir, databaseUrl }: DatabaseLocation): Promise<Unlock> {
  if (databaseUrl) return () => {};
  const refusal = `A backup is being restored into ${dataDir}. Start the server when that has ended.`;
  return lockFolder(dataDir, 'begin; select count(*) from sqlite_master', refusal);
}

/** Throws if a server is running on the data. On SQLite, none can start until the result is called. */
export async function lockForRestore(location: DatabaseLocation): Promise<Unlock> {
  const { dataDir, databaseUrl } = location;
  const refuse = (place: string): string =>
    `Another Deskshop is using ${place}. Nothing was changed. Stop every server, then restore again.`;
  if (!databaseUrl) return lockFolder(dataDir, 'begin exclusive', refuse(dataDir));
  const isUsed = await hasOtherClients(databaseUrl).catch((error: unknown) => {
    throw describeOpenFailure(location, error);
  });
  if (isUsed) throw new DeskshopError('conflict', refuse('that database'));
  return () => {};
}

async function hasOtherClients(databaseUrl: string): Promise<boolean> {
  const db = (await import('./postgres.ts')).openPostgres(databaseUrl);
  try {
    for (let checks = 0; checks < POSTGRES_CHECKS; checks++) {
      const { rows } = await sql.raw<{ count: number }>(COUNT_OTHERS).execute(db);
      if (rows[0]?.count === 0) return false;
      await sleep(CHECK_INTERVAL_MS);
    }
    return true;
  } finally {
    await db.destroy();
  }
}
