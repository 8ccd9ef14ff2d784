import { DeskshopError } from '../../common/errors.ts';
import type { AllowedOrigins } from '../../protocol/fetch.ts';
import type { ServerContext } from '../context.ts';
import { writeTransaction } from '../database/database.ts';
import { originError } from './errors.ts';

/** Throws `private_address` unless an administrator has allowed the origin. */
export async function assertOriginAllowed({ db, config }: ServerContext, origin: string): Promise<void> {
  if (config.allowedOrigins?.includes(origin)) return;
  if (await db.selectFrom('allowed_origins').select('origin').where('origin', '=', origin).executeTakeFirst())
    return;
  const message = `${origin} is on a private network. An administrator has to allow the server to reach it, under Settings → Network.`;
  throw originError('private_address', origin, message);
}

export async function listAllowedOrigins({ db, config }: ServerContext): Promise<AllowedOrigins> {
  const fixed = config.allowedOrigins ?? [];
  const stored = await db.selectFrom('allowed_origins').select('origin').execute();
  const origins = [...new Set([...fixed, ...stored.map(({ origin }) => origin)])].sort();
  const requests = await db
    .selectFrom('origin_requests')
    .innerJoin('users', 'users.id', 'origin_requests.user_id')
    .select(['origin', 'users.name', 'requested_at'])
    .orderBy('requested_at')
    .execute();
  return {
    origins: origins.map((origin) => ({ origin, isFixed: fixed.includes(origin) })),
    requests: requests
      .filter(({ origin }) => !origins.includes(origin))
      .map(({ origin, name, requested_at }) => ({
        origin,
        userName: name,
        requestedAt: new Date(requested_at).toISOString(),
      })),
  };
}

export function allowOrigin({ db, now }: ServerContext, origin: string): Promise<void> {
  return writeTransaction(db, async (trx) => {
    await trx
      .insertInto('allowed_origins')
      .values({ origin, allowed_at: now() })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    await trx.deleteFrom('origin_requests').where('origin', '=', origin).execute();
  });
}

/** Withdraws an approval, or declines the requests for one. */
export function removeOrigin({ db, config }: ServerContext, origin: string): Promise<void> {
  if (config.allowedOrigins?.includes(origin))
    throw new DeskshopError('conflict', `--allow-origin allows ${origin}. Restart the server without it.`);
  return writeTransaction(db, async (trx) => {
    await trx.deleteFrom('allowed_origins').where('origin', '=', origin).execute();
    await trx.deleteFrom('origin_requests').where('origin', '=', origin).execute();
  });
}

export async function requestOrigin(context: ServerContext, userId: string, origin: string): Promise<void> {
  const { db, config, now } = context;
  const waiting = await db
    .selectFrom('origin_requests')
    .select('origin')
    .where('user_id', '=', userId)
    .execute();
  if (waiting.some((request) => request.origin === origin)) return;
  if (waiting.length >= config.limits.originRequestsPerAccount) {
    const message = `You have ${waiting.length} requests waiting. Ask an administrator to answer them first.`;
    throw new DeskshopError('conflict', message);
  }
  await db
    .insertInto('origin_requests')
    .values({ origin, user_id: userId, requested_at: now() })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}
