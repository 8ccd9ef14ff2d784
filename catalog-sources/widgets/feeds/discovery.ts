/** Lists the addresses at which a web page's feed may be. */
import { decodeEntities } from './entities.ts';
import { resolveUrl } from './feed.ts';
import { tokenize } from './tokens.ts';

const FEED_TYPE = /^\s*(application\/((rss|atom|rdf)\+xml|feed\+json|json|xml)|text\/xml)/i;
/** WordPress announces its REST API in the same way as a JSON feed. */
const REST_API = /\/wp-json\/|[?&]rest_route=/;
const COMMON_FEED_PATHS = ['feed', 'rss', 'feed.xml', 'rss.xml', 'atom.xml', 'index.xml', 'feed.json'];
const MAX_ANNOUNCED = 4;

/** Returns the feeds that a page announces, in its order, but with feeds of comments last. */
export function findAnnouncedFeeds(html: string, pageUrl: string): string[] {
  const posts: string[] = [];
  const comments: string[] = [];
  let base: string | undefined;
  for (const token of tokenize(html, 'html')) {
    if (token.type !== 'start' || (token.name !== 'link' && token.name !== 'base')) continue;
    const read = (name: string) => decodeEntities(token.attributes.get(name) ?? '');
    if (token.name === 'base') base ??= resolveUrl(read('href'), pageUrl);
    const relations = read('rel').toLowerCase().split(/\s+/);
    if (!relations.includes('feed') && !(relations.includes('alternate') && FEED_TYPE.test(read('type'))))
      continue;
    const url = resolveUrl(read('href'), base ?? pageUrl);
    if (!url || REST_API.test(url)) continue;
    const isComments = /\bcomments\b/i.test(`${new URL(url).pathname} ${read('title')}`);
    (isComments ? comments : posts).push(url);
  }
  return [...new Set([...posts, ...comments])].slice(0, MAX_ANNOUNCED);
}

/** Returns the usual addresses of a feed under a page, and then those at the root of its site. */
export function listCommonFeedUrls(pageUrl: string): string[] {
  const { origin, pathname } = new URL(pageUrl);
  const folder = pathname.replace(/\/[^/]*\.(html?|php|aspx?)$|\/$/, '');
  return [...new Set([folder, ''])].flatMap((path) =>
    COMMON_FEED_PATHS.map((name) => `${origin}${path}/${name}`),
  );
}
