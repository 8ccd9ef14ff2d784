import { DeskshopError, tryOrUndefined } from '../../common/errors.ts';
import { findPlaceholders } from '../../forms/credential.ts';
import { type HeaderMap, omitHeaders } from './headers.ts';

export interface OutboundRequest {
  url: string;
  method: string;
  headers: HeaderMap;
  body?: Buffer;
}

export function isRedirect(status: number): boolean {
  return [301, 302, 303, 307, 308].includes(status);
}

/** Returns the next request, as the Fetch standard has it. A header with a credential stays on its origin too. */
export function followRedirect(request: OutboundRequest, status: number, location: string): OutboundRequest {
  const from = new URL(request.url);
  // Servers send UTF-8 here without encoding it.
  const encoded = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  const to = tryOrUndefined(() => new URL(encoded, from));
  if (!to || !/^https?:$/.test(to.protocol))
    throw new DeskshopError(
      'request_failed',
      `${from.host} redirects to something that is not a web address.`,
    );
  to.hash = '';

  const { method } = request;
  const becomesGet = status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST';
  const headers = omitHeaders(request.headers, (name, value) => {
    if (becomesGet && name.startsWith('content-')) return true;
    return (
      to.origin !== from.origin && (name === 'authorization' || findPlaceholders('', [value]).length > 0)
    );
  });
  return becomesGet ? { url: to.href, method: 'GET', headers } : { ...request, url: to.href, headers };
}
