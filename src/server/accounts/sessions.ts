import { DeskshopError } from '../../common/errors.ts';
import type { Session } from '../../protocol/accounts.ts';
import type { Config } from '../config.ts';
import type { ServerContext } from '../context.ts';
import { forUpdate, writeTransaction } from '../database/database.ts';
import { getClientAddress } from '../http/addresses.ts';
import { writeCookie } from '../http/cookies.ts';
import type { HttpContext } from '../http/route.ts';
import { logEvent } from '../log/log.ts';
import { type Caller, insertToken, listTokens, revokeTokens } from './tokens.ts';
import { toUser } from './users.ts';

/** In each list the first match wins, because browsers also name the ones that they descend from. */
const BROWSERS: [RegExp, string][] = [
  [/Edg(e|A|iOS)?\//, 'Edge'],
  [/OPR\//, 'Opera'],
  [/Firefox\/|FxiOS\//, 'Firefox'],
  [/Chrome\/|CriOS\//, 'Chrome'],
  [/Safari\//, 'Safari'],
  [/^curl\//, 'curl'],
];
const SYSTEMS: [RegExp, string][] = [
  [/iPhone/, 'iPhone'],
  [/iPad/, 'iPad'],
  [/Android/, 'Android'],
  [/Windows/, 'Windows'],
  [/Macintosh/, 'Mac'],
  [/CrOS/, 'ChromeOS'],
  [/Linux/, 'Linux'],
];

function nameDevice(userAgent = ''): string {
  const names = [BROWSERS, SYSTEMS].flatMap(
    (list) => list.find(([pattern]) => pattern.test(userAgent))?.[1] ?? [],
  );
  return names.join(' on ') || 'Unknown device';
}

/** Identifies a session. */
interface SessionRef {
  userId: string;
  tokenId: string;
}

/** Returns the session that a request's cookie holds. A script that sends a bearer token has none. */
export function getCookieSession(caller: Caller | undefined): SessionRef | undefined {
  return caller?.usesCookie ? { userId: caller.user.id, tokenId: caller.tokenId } : undefined;
}

/** The name that was tried is left out, because people type passwords there by mistake. */
export function logFailedSignIn(
  { proxyCount }: Config,
  http: HttpContext,
  reason: string,
  userId?: string,
): void {
  logEvent('sign_in_failed', { address: getClientAddress(http.env.incoming, proxyCount), reason, userId });
}

interface NewSession {
  userId: string;
  deviceName?: string;
  /** The session that the browser had, which ends. */
  replaces?: SessionRef;
  /** The hash that a password was checked against, which the account must still have. */
  passwordHash?: string | null;
}

/** Adds a device to an account and sets its cookie. */
export async function startSession(
  context: ServerContext,
  http: HttpContext,
  { userId, deviceName, replaces, passwordHash }: NewSession,
): Promise<Session> {
  const { db, config, now } = context;
  // With the lock, a change of password either comes first, or finds this device and signs it out.
  const { user, token, row } = await writeTransaction(db, async (trx) => {
    const query = trx.selectFrom('users').selectAll().where('id', '=', userId);
    const current = await forUpdate(trx, query).executeTakeFirst();
    if (!current)
      throw new DeskshopError('unauthorized', 'That account has been deleted. Sign in to another.');
    if (passwordHash && passwordHash !== current.password_hash)
      throw new DeskshopError('unauthorized', 'The password has just been changed. Type the new one.');
    const name = deviceName ?? nameDevice(http.req.header('user-agent'));
    const fields = { user_id: userId, kind: 'device', name, scope: 'all', created_at: now() } as const;
    return { user: current, ...(await insertToken(trx, fields)) };
  });
  if (replaces) await revokeTokens(context, replaces.userId, 'device', [replaces.tokenId]);

  // Refusing a device over the limit would lock its user out, so the one that was seen longest ago gives way.
  const surplus = (await listTokens(db, userId, 'device'))
    .filter(({ id }) => id !== row.id)
    .sort((a, b) => Number(b.last_used_at) - Number(a.last_used_at))
    .slice(config.limits.devicesPerAccount - 1);
  await revokeTokens(
    context,
    userId,
    'device',
    surplus.map(({ id }) => id),
  );

  const address = getClientAddress(http.env.incoming, config.proxyCount);
  logEvent('signed_in', { userId, tokenId: row.id, address });
  writeCookie(http, config, 'session', token);
  return { token, user: toUser(user) };
}
