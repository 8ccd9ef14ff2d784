import type { IncomingHttpHeaders } from 'node:http';
import { OUTBOUND_USER_AGENT } from '../http/origin.ts';

/** By name, in lower case. Each character of a value is one byte. */
export type HeaderMap = Record<string, string>;

/** A browser would not let a page set these either. */
const FORBIDDEN_REQUEST_HEADER =
  /^(accept-(charset|encoding)|connection|content-length|cookie2?|expect|forwarded|host|keep-alive|origin|referer|te|trailer|transfer-encoding|upgrade|user-agent|via|x-real-ip|(proxy|sec|x-forwarded)-.*)$/;

/** These describe the connection or the encoded body, or would pass for the server's own remarks. */
const HIDDEN_REPLY_HEADER =
  /^(connection|content-(encoding|length)|keep-alive|set-cookie2?|trailer|transfer-encoding|upgrade|(proxy|deskshop)-.*)$/;

export function toHeaderMap(pairs: [string, string][]): HeaderMap {
  const joined = new Map<string, string>();
  for (const [name, value] of pairs) {
    const key = name.toLowerCase();
    joined.set(key, joined.has(key) ? `${joined.get(key)}, ${value}` : value);
  }
  return Object.fromEntries(joined);
}

export function omitHeaders(headers: HeaderMap, test: (name: string, value: string) => boolean): HeaderMap {
  return Object.fromEntries(Object.entries(headers).filter(([name, value]) => !test(name, value)));
}

export function toRequestHeaders(headers: HeaderMap): HeaderMap {
  return {
    accept: '*/*',
    ...omitHeaders(headers, (name) => FORBIDDEN_REQUEST_HEADER.test(name)),
    'accept-encoding': 'gzip, deflate, br',
    'user-agent': `${OUTBOUND_USER_AGENT}${DESKSHOP_VERSION}`,
  };
}

export function toReplyHeaders(received: IncomingHttpHeaders): HeaderMap {
  const pairs = Object.entries(received).flatMap(([name, values = []]) =>
    // Some servers send `Location` twice, and the two would be joined into an address that does not exist.
    [values]
      .flat()
      .slice(0, name === 'location' ? 1 : undefined)
      .map((value): [string, string] => [name, value]),
  );
  return omitHeaders(toHeaderMap(pairs), (name) => HIDDEN_REPLY_HEADER.test(name));
}
