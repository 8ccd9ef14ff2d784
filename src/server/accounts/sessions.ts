import { DeskshopError } from '../../common/errors.ts';
import type { Session } from '../../protocol/accounts.ts';
import type { Config } from '../config.ts';
import type { ServerContext } from '../context.ts';
import { getClientAddress } from '../http/addresses.ts';
import { writeCookie } from '../http/cookies.ts';
import type { HttpContext } from '../http/route.ts';
import { logEvent } from '../log/log.ts';
import { type Caller, insertToken, listTokens, revokeTokens } from './tokens.ts';
import { findUser, toUser } from './users.ts';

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
export interface SessionRef {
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

/** Adds a device to an account and sets its cookie. `replaces` is the session that the browser had, which ends. */
export async function startSession(
  context: ServerContext,
  http: HttpContext,
  { userId, deviceName, replaces }: { userId: string; deviceName?: string; replaces?: SessionRef },
): Promise<Session> {
  const { db, config, now } = context;
  const user = await findUser(db, userId);
  if (!user) throw new DeskshopError('unauthorized', 'That account has been deleted. Sign in to another.');
  const { token, row } = await insertToken(db, {
    user_id: userId,
    kind: 'device',
    name: deviceName ?? nameDevice(http.req.header('user-agent')),
    scope: 'all',
    created_at: now(),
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
