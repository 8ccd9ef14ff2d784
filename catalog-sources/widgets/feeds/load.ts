/** Fetches the feed at an address, or the feed of the site at that address. */
import type { PortableMount } from 'deskshop';
import { findAnnouncedFeeds, listCommonFeedUrls } from './discovery.ts';
import { decodeBytes } from './encoding.ts';
import type { Feed } from './feed.ts';
import { assertOk, fetchSource, type Source } from './fetch-source.ts';
import { parseJsonFeed } from './json-feed.ts';
import { parseXmlFeed } from './xml-feed.ts';

export type Context = Parameters<PortableMount>[1];

export interface LoadedFeed extends Omit<Source, 'response'> {
  feed: Feed;
  /** The address that gave the feed, before any redirect. */
  url: string;
}

interface Reply extends Source {
  url: string;
  finalUrl: string;
  text: string;
  feed?: Feed;
}

type Read = (url: string) => Promise<Reply>;

const ACCEPT =
  'application/atom+xml, application/rss+xml, application/feed+json, application/xml;q=0.9, */*;q=0.8';

const getCode = (error: unknown) => (error as { code?: unknown }).code;

/** Goes by the content, because servers send feeds under any media type. Returns `undefined` for other files. */
export function parseFeed(text: string, url: string): Feed | undefined {
  return /^\s*\{/.test(text) ? parseJsonFeed(text.trim(), url) : parseXmlFeed(text, url);
}

async function fetchReply(ctx: Context, url: string, init: RequestInit): Promise<Reply> {
  const source = await fetchSource(ctx, url, { ...init, headers: { Accept: ACCEPT } });
  const { response } = source;
  const finalUrl = response.url || url;
  if (!response.ok) return { ...source, url, finalUrl, text: '' };
  const bytes = new Uint8Array(await response.arrayBuffer());
  const text = decodeBytes(bytes, response.headers.get('Content-Type') ?? '');
  return { ...source, url, finalUrl, text, feed: parseFeed(text, finalUrl) };
}

function toLoadedFeed({ response, url, text, feed, fetchedAt, staleReason }: Reply): LoadedFeed {
  assertOk(response, url);
  if (feed) return { feed, url, fetchedAt, staleReason };
  const sent = text.trim() ? 'something that is not an RSS, Atom or JSON feed' : 'an empty reply';
  throw new Error(`${new URL(url).host} sent ${sent}.`);
}

/** Returns the first feed at the common paths. It stops if the site stops answering. */
async function tryCommonPaths(read: Read, pageUrl: string): Promise<LoadedFeed | undefined> {
  for (const url of listCommonFeedUrls(pageUrl)) {
    const reply = await read(url).catch((error: unknown) => {
      // An error with no code is about that one file.
      if (getCode(error) && getCode(error) !== 'cors_blocked') throw error;
    });
    if (reply?.feed) return toLoadedFeed(reply);
    if (reply?.response.status === 429) assertOk(reply.response, url);
  }
  return undefined;
}

async function findFeedOfPage(read: Read, page: Reply): Promise<LoadedFeed> {
  const [granted, final] = [new URL(page.url).origin, new URL(page.finalUrl).origin];
  // If example.org redirects to www.example.org, only the first is granted, and its paths redirect too.
  const urls = findAnnouncedFeeds(page.text, page.finalUrl).flatMap((url) =>
    url.startsWith(`${final}/`) ? [granted + url.slice(final.length), url] : [url],
  );
  for (const url of new Set(urls)) {
    // A feed that is down, or not yet allowed, throws. It must not be replaced for good by the site's next one.
    const reply = await read(url);
    if (reply.feed || reply.response.status >= 429) return toLoadedFeed(reply);
  }
  const found = await tryCommonPaths(read, page.url);
  if (found) return found;
  throw new Error(`No feed was found at ${page.url}. Look for an RSS link on the site, and use its address.`);
}

async function findFeed(read: Read, address: string): Promise<LoadedFeed> {
  // A home page may refuse us although its feed does not. Any other address that fails is reported.
  const isHomePage = address === `${new URL(address).origin}/`;
  let page: Reply;
  try {
    page = await read(address);
  } catch (error) {
    const found = isHomePage && getCode(error) === 'cors_blocked' && (await tryCommonPaths(read, address));
    if (found) return found;
    throw error;
  }
  if (page.response.ok && !page.feed && page.text.trim()) return findFeedOfPage(read, page);
  const isRefused = isHomePage && [403, 404].includes(page.response.status);
  return (isRefused && (await tryCommonPaths(read, address))) || toLoadedFeed(page);
}

/** `knownUrl` is where the feed was found before. Rejects with a message that can be shown to the user. */
export async function loadFeed(
  ctx: Context,
  address: string,
  knownUrl: string | undefined,
  init: RequestInit,
): Promise<LoadedFeed> {
  const read: Read = (url) => fetchReply(ctx, url, init);
  if (!knownUrl) return findFeed(read, address);
  const reply = await read(knownUrl);
  const isGone = reply.response.ok ? !reply.feed : [404, 410].includes(reply.response.status);
  // An address that was itself a feed is not searched from, since an error page could lead to another feed.
  return isGone && knownUrl !== address ? findFeed(read, address) : toLoadedFeed(reply);
}
