import { DeskshopError, type ErrorCode } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';

/** The site's index. Each entry is JSON text, and `tag` changes whenever any does. */
export interface Listing {
  tag: string;
  entries: string[];
}

/** What `deskshop_config()` tells of the site and the user. */
export interface SiteConfig {
  namespace: string;
  displayName: string;
  capabilities: string[];
  canInstall: boolean;
  catalogs: { url: string; publicKey?: string }[];
  restUrl: string;
  nonce: string;
  nonceUrl: string;
  listing: Listing;
}

/** Calls a REST route as the user. With a `body` it is a POST. An error's `cause` is WordPress's own code. */
export type Rest = <T = Json>(
  route: string,
  options?: { query?: Record<string, string>; body?: object },
) => Promise<{ body: T; total?: number }>;

const CODES: Record<number, ErrorCode> = {
  400: 'invalid_arguments',
  401: 'missing_capability',
  403: 'missing_capability',
  404: 'not_found',
  413: 'too_large',
};

export function connect({
  restUrl,
  nonceUrl,
  nonce,
}: Pick<SiteConfig, 'restUrl' | 'nonceUrl' | 'nonce'>): Rest {
  /** A nonce lasts a day at most, and a desktop stays open for longer. */
  async function renewNonce(): Promise<void> {
    const response = await reach(nonceUrl);
    if (!response.ok)
      throw new DeskshopError('missing_capability', 'You are logged out of WordPress. Log in again.');
    nonce = (await response.text()).trim();
  }

  return async (route, { query = {}, body } = {}) => {
    const url = new URL(restUrl);
    for (const [name, value] of Object.entries(query)) url.searchParams.append(name, value);
    // With plain permalinks the route is a parameter.
    if (url.searchParams.has('rest_route')) url.searchParams.set('rest_route', route);
    else url.pathname = url.pathname.replace(/\/$/, '') + route;

    for (let renewed = false; ; renewed = true) {
      const response = await reach(url, {
        method: body ? 'POST' : 'GET',
        headers: { 'X-WP-Nonce': nonce, 'Content-Type': 'application/json', Accept: 'application/json' },
        body: JSON.stringify(body),
      });
      const answer = await response.json().catch(() => undefined);
      if (response.ok && answer !== undefined) {
        const total = response.headers.get('X-WP-Total');
        return { body: answer, ...(total !== null && { total: Number(total) }) };
      }
      if (answer?.code !== 'rest_cookie_invalid_nonce' || renewed) {
        const why =
          answer?.message ?? `WordPress answered ${route} with status ${response.status} and no JSON.`;
        throw new DeskshopError(CODES[response.status] ?? 'download_failed', why, { cause: answer?.code });
      }
      await renewNonce();
    }
  };
}

function reach(url: URL | string, options?: RequestInit): Promise<Response> {
  return fetch(url, { ...options, cache: 'no-store' }).catch((cause) => {
    throw new DeskshopError('download_failed', 'The site cannot be reached. Check your connection.', {
      cause,
    });
  });
}
