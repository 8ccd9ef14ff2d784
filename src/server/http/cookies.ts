import { createHash } from 'node:crypto';
import type { Context } from 'hono';
import { generateCookie, getCookie } from 'hono/cookie';
import type { Config } from '../config.ts';

/**
 * The session lasts as long as a browser allows. The OpenID Connect cookie has to come back with a redirect
 * from the provider's site, which a strict one would not.
 */
const COOKIES = {
  session: { sameSite: 'Strict', maxAge: 400 * 24 * 60 * 60 },
  oidc: { sameSite: 'Lax', maxAge: 15 * 60 },
} as const;

type CookieKind = keyof typeof COOKIES;

export function readCookie(http: Context, config: Config, kind: CookieKind): string | undefined {
  return getCookie(http, getName(http, config, kind));
}

/** An empty value removes the cookie. */
export function writeCookie(http: Context, config: Config, kind: CookieKind, value: string): void {
  const { sameSite, maxAge } = COOKIES[kind];
  // A server with an https address can still be opened directly, where a secure cookie would be dropped.
  const page = http.req.header('origin') ?? (kind === 'session' ? http.req.header('referer') : undefined);
  const secure = config.publicUrl?.startsWith('https:') && !page?.startsWith('http:');
  const cookie = generateCookie(getName(http, config, kind), value, {
    path: '/',
    httpOnly: true,
    sameSite,
    secure,
    maxAge: value ? maxAge : 0,
  });
  // A socket's handshake has no response of Node's.
  if (http.env.outgoing) http.env.outgoing.appendHeader('Set-Cookie', cookie);
  else http.header('Set-Cookie', cookie, { append: true });
}

/** Cookies ignore ports, so the name is what keeps two servers on one host apart. Nodes share their name. */
function getName(http: Context, { publicUrl }: Config, kind: CookieKind): string {
  const server = publicUrl
    ? createHash('sha256').update(publicUrl).digest('hex').slice(0, 8)
    : (http.req.header('host')?.match(/:(\d+)$/)?.[1] ?? '80');
  return `deskshop-${kind}-${server}`;
}
