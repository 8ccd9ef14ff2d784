import type { PortableMount } from 'deskshop';
import { assertOk, fetchSource } from './fetch-source.ts';

export type Verdict =
  | { kind: 'allowed' }
  /** `refused` is lasting, and `down` may pass. */
  | { kind: 'refused' | 'down'; message: string }
  /** The check says nothing about the page, so the page is shown. */
  | { kind: 'unknown'; message: string; isPrivate?: boolean };

type Context = Parameters<PortableMount>[1];

const LOCAL_NAME =
  /^[^.]+$|\.(localhost|local|lan|home|internal|intranet|corp|private|localdomain|home\.arpa|ts\.net|box)$/;
/** Chromium may show these over http inside https, so they are always tried. */
const MIXED_CONTENT_EXCEPTION = /^[\d.]+$|^\[|(^|\.)localhost$|\.local$/;

/** A server may need an administrator's approval to reach such a host, while the browser needs none. */
export function looksLocal(url: string): boolean {
  const name = new URL(url).hostname.replace(/\.$/, '');
  return /^[\d.]+$|^\[/.test(name) || LOCAL_NAME.test(name);
}

/** Returns why a browser would block the page as mixed content, if it would. */
export function findMixedContent(url: string, desktopOrigin = ''): Verdict | undefined {
  const { protocol, hostname, host } = new URL(url);
  if (protocol !== 'http:' || !desktopOrigin.startsWith('https:') || MIXED_CONTENT_EXCEPTION.test(hostname))
    return;
  const message = `${host} uses http, and a browser does not show that inside an https desktop. Use an https address.`;
  return { kind: 'refused', message };
}

/** Returns why a browser would not show a reply with these headers in a sandbox, if it would not. */
export function findRefusal(headers: Headers, host: string): string | undefined {
  const policy = headers.get('Content-Security-Policy') ?? '';
  // The sandbox has an opaque origin, which no source matches, not even `*`.
  const ancestors = policy.match(/(?:^|[;,])\s*frame-ancestors(?![^\s;,])([^;,]*)/i)?.[1]?.trim();
  if (ancestors !== undefined) {
    return /^('none'|'self'|)$/i.test(ancestors)
      ? `${host} does not allow other sites to embed this page (frame-ancestors).`
      : `${host} lists who may embed this page (frame-ancestors), and a sandboxed widget matches no such list.`;
  }
  const options = new Set(
    (headers.get('X-Frame-Options') ?? '')
      .toLowerCase()
      .trim()
      .split(/\s*,\s*/),
  );
  if (options.has('deny') || options.has('sameorigin') || (options.has('allowall') && options.size > 1))
    return `${host} does not allow other sites to embed this page (X-Frame-Options).`;
  const isDownload = /^\s*attachment/i.test(headers.get('Content-Disposition') ?? '');
  if (isDownload || /^\s*application\/pdf/i.test(headers.get('Content-Type') ?? ''))
    return `This address on ${host} is a file, which a widget cannot show.`;
  return undefined;
}

/** Finds out from its headers whether a page can be shown. It never rejects. */
export async function checkPage(ctx: Context, url: string, signal: AbortSignal): Promise<Verdict> {
  try {
    const request = async (method: string) => {
      const init: RequestInit = { method, signal, cache: 'no-store', headers: { Accept: 'text/html,*/*' } };
      const { response } = await fetchSource(ctx, url, init);
      response.body?.cancel().catch(() => {});
      return response;
    };
    // Some servers do not implement HEAD.
    const head = await request('HEAD');
    return judgeResponse(head.ok ? head : await request('GET'), url);
  } catch (error) {
    const { code, message } = error as Error & { code?: string };
    const hasFailed = code === 'request_failed' || code === 'timeout';
    // The browser may be on a network that the server is not on.
    if (hasFailed && !(await canBrowserReach(url, signal))) return { kind: 'down', message };
    return { kind: 'unknown', message, isPrivate: code === 'private_address' };
  }
}

function judgeResponse(response: Response, url: string): Verdict {
  const finalUrl = response.url || url;
  const { host } = new URL(finalUrl);
  try {
    assertOk(response, finalUrl);
  } catch (error) {
    // A site may turn a server away, and still answer a browser.
    const isDown = [404, 410].includes(response.status) || response.status >= 500;
    return { kind: isDown ? 'down' : 'unknown', message: (error as Error).message };
  }
  const message = findRefusal(response.headers, host);
  return message ? { kind: 'refused', message } : { kind: 'allowed' };
}

function canBrowserReach(url: string, signal: AbortSignal): Promise<boolean> {
  return fetch(url, { mode: 'no-cors', cache: 'no-store', signal }).then(
    (response) => {
      response.body?.cancel().catch(() => {});
      return true;
    },
    () => false,
  );
}
