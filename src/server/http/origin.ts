// These checks keep out other sites and sandboxed frames, whose requests come from the user's own browser.
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname as getMachineName } from 'node:os';
import { DeskshopError, tryOrUndefined } from '../../common/errors.ts';
import type { Config } from '../config.ts';
import { isLoopback } from './addresses.ts';

/** How `User-Agent` starts in the requests that a server sends for widgets. They cannot change it. */
export const OUTBOUND_USER_AGENT = 'Mozilla/5.0 (compatible) Deskshop/';

/** Refuses a name that someone else could have pointed at this server, to make their page share its origin. */
export function assertKnownHost({ headers: { host = '' } }: IncomingMessage, config: Config): void {
  const name = /^[\w.:[\]-]+$/.test(host) && tryOrUndefined(() => new URL(`http://${host}`).hostname);
  if (name && (isIP(name.replace(/^\[|\]$/g, '')) || isLoopback(name) || listNames(config).includes(name)))
    return;
  throw new DeskshopError(
    'forbidden',
    'The server does not know the host name that it was reached by. Start it with --public-url set to that address.',
  );
}

function listNames({ host, publicUrl }: Config): string[] {
  const machine = getMachineName().toLowerCase();
  return [
    host.toLowerCase(),
    ...(publicUrl ? [new URL(publicUrl).hostname] : []),
    ...(isLoopback(host) ? [] : [machine, `${machine}.local`]),
  ];
}

/**
 * Refuses what a browser marks as coming from anywhere but the desktop's page. Scripts send no such marks.
 * It also refuses a widget's request that this server, or another, has relayed.
 */
export function assertSameOrigin(request: IncomingMessage, config: Config): void {
  const { origin, 'sec-fetch-site': site = 'none' } = request.headers;
  if (isRelayed(request.headers)) throw foreignOriginError();
  const isOwnSite = site === 'same-origin' || site === 'none';
  if (!isOwnSite || (origin !== undefined && !isOwnOrigin(origin, request, config)))
    throw foreignOriginError();
}

/** Like `assertSameOrigin`, but another site may send the whole tab here. */
export function assertTopLevelNavigation({ headers }: IncomingMessage): void {
  if (
    isRelayed(headers) ||
    headers.origin === 'null' ||
    (headers['sec-fetch-dest'] ?? 'document') !== 'document'
  ) {
    throw foreignOriginError();
  }
}

/** A browser names the origin of every write and socket, so a cookie that comes without one proves nothing. */
export function assertOriginIsStated({ method, headers }: IncomingMessage): void {
  const isRead = (method === 'GET' || method === 'HEAD') && !headers.upgrade;
  if (isRead || headers.origin || headers['sec-fetch-site'] === 'same-origin') return;
  throw new DeskshopError(
    'forbidden',
    'A request with the cookie needs an Origin header. From a script, send "Authorization: Bearer <token>".',
  );
}

function isRelayed(headers: IncomingMessage['headers']): boolean {
  return headers['user-agent']?.startsWith(OUTBOUND_USER_AGENT) ?? false;
}

function isOwnOrigin(origin: string, { headers: { host } }: IncomingMessage, { publicUrl }: Config): boolean {
  const url = publicUrl ? new URL(publicUrl) : undefined;
  // The plain-http twin of an https address is another origin.
  return origin === url?.origin || (host !== url?.host && origin === `http://${host}`);
}

function foreignOriginError(): DeskshopError {
  return new DeskshopError(
    'forbidden',
    "The API answers only the desktop's own page, and scripts outside a browser. Behind a proxy, start the server with --public-url.",
  );
}

/** Returns the desktop's address for whoever sent this request. */
export function getBaseUrl({ headers }: IncomingMessage, config: Config): string {
  return config.publicUrl ?? `http://${headers.host}/`;
}
