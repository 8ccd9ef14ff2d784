// One-time codes that sign a device in.

import { randomInt } from 'node:crypto';
import { DAY_MS } from '../../common/time.ts';
import type { ServerContext } from '../context.ts';
import { type Database, takeLock, writeTransaction } from '../database/database.ts';
import { createSecret, hashSecret } from './secrets.ts';

const LINK_LIFETIME_MS = DAY_MS;
const PAIRING_LIFETIME_MS = 10 * 60_000;

type Store = Pick<ServerContext, 'db' | 'now'>;

async function deleteExpired(db: Database, now: number): Promise<void> {
  await db.deleteFrom('sign_in_codes').where('expires_at', '<=', now).execute();
}

/** Returns the code for a `#sign-in=` link. */
export async function createLinkCode({ db, now }: Store, userId: string): Promise<string> {
  const code = createSecret();
  await deleteExpired(db, now());
  await db
    .insertInto('sign_in_codes')
    .values({
      hash: hashSecret(code),
      kind: 'link',
      user_id: userId,
      wrong_guesses: 0,
      expires_at: now() + LINK_LIFETIME_MS,
    })
    .execute();
  return code;
}

/** Uses a link's code up, and returns whose it was. */
export function redeemLinkCode({ db, now }: Store, code: string): Promise<string | undefined> {
  return takeCode(db, 'link', code, now());
}

/** Returns six digits that replace the user's earlier ones. */
export function createPairingCode(
  { db, now }: Store,
  userId: string,
  tokenId: string | null,
): Promise<{ code: string; expiresAt: number }> {
  return writeTransaction(db, async (trx) => {
    await takeLock(trx, 'pairing');
    await trx
      .deleteFrom('sign_in_codes')
      .where('kind', '=', 'pairing')
      .where('user_id', '=', userId)
      .execute();
    await deleteExpired(trx, now());
    const expiresAt = now() + PAIRING_LIFETIME_MS;
    for (;;) {
      const code = String(randomInt(1_000_000)).padStart(6, '0');
      const inserted = await trx
        .insertInto('sign_in_codes')
        .values({
          hash: hashSecret(code),
          kind: 'pairing',
          user_id: userId,
          token_id: tokenId,
          wrong_guesses: 0,
          expires_at: expiresAt,
        })
        // Someone else may hold the same digits.
        .onConflict((conflict) => conflict.doNothing())
        .returning('hash')
        .executeTakeFirst();
      if (inserted) return { code, expiresAt };
    }
  });
}

/**
 * Uses a pairing code up, and returns whose it was. A guess names no account, so a wrong one counts against every
 * outstanding code. Guesses are judged one at a time on all nodes, so no code meets more than the limit allows.
 */
export function redeemPairingCode(
  { db, now, config }: ServerContext,
  code: string,
): Promise<string | undefined> {
  return writeTransaction(db, async (trx) => {
    await takeLock(trx, 'pairing');
    const userId = await takeCode(trx, 'pairing', code, now());
    if (userId) return userId;
    await trx
      .updateTable('sign_in_codes')
      .set((row) => ({ wrong_guesses: row('wrong_guesses', '+', 1) }))
      .where('kind', '=', 'pairing')
      .execute();
    await trx
      .deleteFrom('sign_in_codes')
      .where('wrong_guesses', '>=', config.limits.pairingGuesses)
      .execute();
    return undefined;
  });
}

async function takeCode(
  db: Database,
  kind: 'link' | 'pairing',
  code: string,
  now: number,
): Promise<string | undefined> {
  const row = await db
    .deleteFrom('sign_in_codes')
    .where('hash', '=', hashSecret(code))
    .where('kind', '=', kind)
    .where('expires_at', '>', now)
    .returning('user_id')
    .executeTakeFirst();
  return row?.user_id;
}
