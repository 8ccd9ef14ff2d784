import { DeskshopError } from '../../common/errors.ts';
import { DAY_MS } from '../../common/time.ts';
import { assertOriginAllowed } from '../outbound/allowed-origins.ts';
import type { OutboundReply } from '../outbound/client.ts';
import { openCacheSlot } from './cache-store.ts';
import { findIconLinks, sniffImageType } from './icon-links.ts';
import type { FetchContext } from './relay.ts';

const FOUND_LIFETIME_MS = 7 * DAY_MS;
const MISSING_LIFETIME_MS = DAY_MS;
const MAX_PAGE_BYTES = 512 * 1024;
const MAX_ICON_BYTES = 256 * 1024;
const MAX_LINKS_TRIED = 3;

/** Returns a `data:` URL of a site's icon, or `null` if it has none, is down, or may not be reached. */
export async function readSiteIcon(
  context: FetchContext,
  userId: string,
  origin: string,
): Promise<string | null> {
  const { pool, now } = context;
  const slot = openCacheSlot(context, userId, origin, 'icon');
  const stored = await slot.read();
  let reply = stored?.reply;
  if (!stored || now() >= stored.freshUntil) {
    reply = await pool.share({ userId, url: origin, variant: 'icon' }, async () => {
      const found = await findIcon(context, origin);
      if (!found) return stored?.reply;
      const lifetimeMs = found.body.length > 0 ? FOUND_LIFETIME_MS : MISSING_LIFETIME_MS;
      await slot.write({ reply: found, fetchedAt: now(), freshUntil: now() + lifetimeMs, retryAt: 0 });
      return found;
    });
  }
  const type = reply && sniffImageType(reply.body);
  return reply && type ? `data:${type};base64,${reply.body.toString('base64')}` : null;
}

/** Returns the icon, a reply with no body if the site has none, or `undefined` if the site did not answer. */
async function findIcon(context: FetchContext, origin: string): Promise<OutboundReply | undefined> {
  // The whole search gets the time of one request.
  const signal = AbortSignal.timeout(context.config.limits.fetchTimeoutMs);
  async function get(url: string, isPage: boolean): Promise<OutboundReply | undefined> {
    const request = { url, method: 'GET', headers: { accept: isPage ? 'text/html,*/*' : 'image/*,*/*' } };
    const options = {
      assertPrivateAllowed: (target: string) => assertOriginAllowed(context, target),
      maxBytes: isPage ? MAX_PAGE_BYTES : MAX_ICON_BYTES,
      truncates: isPage,
      signal,
    };
    if (signal.aborted) return undefined;
    return context.send(request, options).catch((error: unknown) => {
      if (error instanceof DeskshopError) return undefined;
      throw error;
    });
  }

  const page = await get(`${origin}/`, true);
  const links = page ? findIconLinks(page.body.toString(), page.url).slice(0, MAX_LINKS_TRIED) : [];
  for (const url of new Set([...links, `${origin}/favicon.ico`])) {
    const icon =
      page && url.startsWith('data:')
        ? { ...page, status: 200, body: decodeDataUrl(url) }
        : await get(url, false);
    if (icon?.status === 200 && icon.body.length <= MAX_ICON_BYTES && sniffImageType(icon.body))
      return { ...icon, headers: {} };
  }
  return page && page.status < 500 ? { ...page, headers: {}, body: Buffer.alloc(0) } : undefined;
}

function decodeDataUrl(url: string): Buffer {
  const comma = url.indexOf(',');
  const content = url
    .slice(comma + 1)
    .replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Buffer.from(content, /;base64$/i.test(url.slice(0, comma)) ? 'base64' : 'latin1');
}
