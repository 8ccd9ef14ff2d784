// These commands work on the database itself, so they need neither a token nor a running server.
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { DeskshopError } from '../../common/errors.ts';
import { createPairingCode } from '../../server/accounts/codes.ts';
import { hashPassword } from '../../server/accounts/passwords.ts';
import { findOwner, findUserByName, setPasswordHash, type UserRow } from '../../server/accounts/users.ts';
import { KEY_FILE } from '../../server/credentials/encryption.ts';
import { openBackup, writeBackup } from '../../server/database/backup.ts';
import type { Database } from '../../server/database/database.ts';
import { lockForRestore } from '../../server/database/in-use.ts';
import { openDatabase, openExistingDatabase } from '../../server/database/open.ts';
import { FEATURES } from '../../server/features.ts';
import { STOP_SIGNALS } from '../close-on-signal.ts';
import { print, printToStderr } from '../output.ts';
import { isFile } from '../paths.ts';
import { readLocation, type ServerFlags } from '../server-config.ts';

export function resetPassword(name: string | undefined, flags: ServerFlags): Promise<void> {
  return withDatabase(flags, async (db) => {
    const user = await requireUser(db, name);
    const password = randomBytes(12).toString('hex');
    await setPasswordHash(db, user.id, await hashPassword(password));
    printToStderr(
      `The new password of "${user.name}" follows. Changing it in Settings signs their other devices out.`,
    );
    print(password);
  });
}

export function pair(name: string | undefined, flags: ServerFlags): Promise<void> {
  return withDatabase(flags, async (db) => {
    const user = await requireUser(db, name);
    const { code } = await createPairingCode({ db, now: Date.now }, user.id, null);
    printToStderr(`This code signs a device in as "${user.name}". It works once, for ten minutes.`);
    print(code);
  });
}

export async function backup(file: string, flags: ServerFlags): Promise<void> {
  if (existsSync(file))
    throw new DeskshopError('invalid_arguments', `${file} exists already. Name a new file.`);
  await withDatabase(flags, async (db) => {
    await mkdir(dirname(file), { recursive: true });
    await exitOnSignal(writeBackup(db, FEATURES, file));
  });
  print(`Wrote ${file}. It holds every account's data, so keep it private.`);
}

export async function restore(file: string, flags: ServerFlags): Promise<void> {
  if (!isFile(file)) {
    throw new DeskshopError(
      'not_found',
      `There is no file ${file}. Name one that "deskshop admin backup" wrote.`,
    );
  }
  const location = readLocation(flags);
  await mkdir(location.dataDir, { recursive: true, mode: 0o700 });
  const restoring = openBackup(file, FEATURES, location.dataDir, async (restoreInto) => {
    const unlock = await lockForRestore(location);
    let db: Database | undefined;
    try {
      db = await openDatabase(location, FEATURES);
      if (await findOwner(db)) {
        const previous = join(
          location.dataDir,
          `before-restore-${new Date().toISOString().replaceAll(':', '-')}.sqlite`,
        );
        await writeBackup(db, FEATURES, previous);
        print(`Saved the current data as ${previous}.`);
      }
      await restoreInto(db);
    } finally {
      await db?.destroy();
      unlock();
    }
  });
  await exitOnSignal(restoring);
  print(`Restored ${file}. Start the server.`);
  if (!process.env.DESKSHOP_SECRET_KEY && !existsSync(join(location.dataDir, KEY_FILE))) {
    printToStderr(
      `A backup lacks the key to its credentials, connectors and webhooks. If the old server has a file "${KEY_FILE}", copy it to ${location.dataDir} first, or set DESKSHOP_SECRET_KEY.`,
    );
  }
}

/** A signal would otherwise end the process with no `exit` event, and leave a draft as large as the database. */
async function exitOnSignal(work: Promise<void>): Promise<void> {
  const exit = (): never => process.exit(1);
  for (const signal of STOP_SIGNALS) process.on(signal, exit);
  await work.finally(() => {
    for (const signal of STOP_SIGNALS) process.off(signal, exit);
  });
}

async function withDatabase(flags: ServerFlags, use: (db: Database) => Promise<void>): Promise<void> {
  const db = await openExistingDatabase(readLocation(flags), FEATURES);
  await use(db).finally(() => db.destroy());
}

async function requireUser(db: Database, name: string | undefined): Promise<UserRow> {
  const user = await (name === undefined ? findOwner(db) : findUserByName(db, name));
  if (user) return user;
  throw new DeskshopError(
    'not_found',
    `There is no user "${name ?? 'owner'}". Check the name, and --data or --database.`,
  );
}
