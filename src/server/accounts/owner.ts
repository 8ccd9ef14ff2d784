import { chmod, mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { randomId } from '../../common/random-id.ts';
import type { ServerContext } from '../context.ts';
import { takeLock, writeTransaction } from '../database/database.ts';
import { hashSecret } from './secrets.ts';
import { insertToken } from './tokens.ts';
import { findOwner, insertUser } from './users.ts';

const OWNER_TOKEN_FILE = 'owner-token';

/** Returns the owner's id. At the first start it creates the owner, who has no password. */
export function ensureOwner({ db, now }: ServerContext): Promise<string> {
  return writeTransaction(db, async (trx) => {
    await takeLock(trx, 'owner');
    const owner =
      (await findOwner(trx)) ??
      (await insertUser(trx, { name: 'owner', role: 'owner', passwordHash: null, now: now() }));
    return owner.id;
  });
}

/** Keeps a token of the owner's in the data folder, for scripts. It is replaced only if it no longer works. */
export function ensureOwnerToken(context: ServerContext, ownerId: string): Promise<void> {
  // Nodes that share a data folder would each add a token, and only the last would be in the file.
  return writeTransaction(context.db, async (trx) => {
    await takeLock(trx, 'owner');
    await writeTokenFile({ ...context, db: trx }, ownerId);
  });
}

async function writeTokenFile({ db, config, now }: ServerContext, ownerId: string): Promise<void> {
  const path = join(config.dataDir, OWNER_TOKEN_FILE);
  const saved = await readFile(path, 'utf8').catch(() => '');
  const existing = await db
    .selectFrom('tokens')
    .select('id')
    .where('hash', '=', hashSecret(saved.trim()))
    .where('user_id', '=', ownerId)
    .executeTakeFirst();
  if (existing) return chmod(path, 0o600);

  await mkdir(config.dataDir, { recursive: true, mode: 0o700 });
  const { token } = await insertToken(db, {
    user_id: ownerId,
    kind: 'api',
    name: OWNER_TOKEN_FILE,
    scope: 'all',
    created_at: now(),
  });
  const draft = `${path}.${randomId()}`;
  await writeFile(draft, token, { mode: 0o600 });
  await rename(draft, path);
}
