/** Reads RSS and Atom. Publishers mix their elements freely, so one reader takes both. */
import { parseDate } from './dates.ts';
import { decodeBytes } from './encoding.ts';
import { decodeEntities, escapeMarkup } from './entities.ts';
import {
  type Entry,
  type Feed,
  MAX_SUMMARY_LENGTH,
  MAX_TITLE_LENGTH,
  MAX_URL_LENGTH,
  readNewest,
  resolveUrl,
} from './feed.ts';
import { htmlToText, looksLikeHtml, toLine } from './plain-text.ts';
import { findChildren, findDescendants, getLocalName, getOwnText, parseXml, type XmlElement } from './xml.ts';

/** Atom's elements have no prefix in a feed that leaves out its namespace. */
const withAtom = (...names: string[]) => names.flatMap((name) => [name, `atom:${name}`]);

// Each list is in order of preference.
const TITLES = [...withAtom('title'), 'dc:title', 'itunes:title', 'media:title'];
const SUMMARIES = [
  ...withAtom('description', 'summary'),
  ...['dc:description', 'content:encoded', ...withAtom('content'), 'xhtml:body', 'body', 'fullitem'],
  ...['itunes:summary', 'itunes:subtitle', 'media:description'],
];
const DATES = [
  ...['pubdate', ...withAtom('published', 'issued'), 'dcterms:issued', 'dc:date'],
  ...[...withAtom('updated', 'modified', 'created'), 'dcterms:modified', 'dcterms:created', 'lastbuilddate'],
];
const LINKS = withAtom('link');
/** Bounds the work on an entry that repeats one element very many times. */
const MAX_CANDIDATES = 10;

function findFirst<T>(elements: XmlElement[], read: (element: XmlElement) => T | undefined): T | undefined {
  for (const element of elements.slice(0, MAX_CANDIDATES)) {
    const value = read(element);
    if (value) return value;
  }
  return undefined;
}

/** Writes an element's content as HTML. In XHTML the text is literal. Elsewhere it may be escaped HTML. */
function toHtml({ children }: XmlElement, isXhtml: boolean): string {
  const parts = children.map((child) => {
    if (typeof child === 'string') return isXhtml ? escapeMarkup(child) : child;
    const name = getLocalName(child.name);
    return `<${name}>${toHtml(child, isXhtml)}</${name}>`;
  });
  return parts.join('');
}

function decodeBase64(text: string): string {
  try {
    return decodeBytes(Uint8Array.from(atob(text), (character) => character.charCodeAt(0)));
  } catch {
    return '';
  }
}

function readText(element: XmlElement): string {
  const type = element.attributes.get('type')?.toLowerCase() ?? '';
  const mode = element.attributes.get('mode');
  if (element.children.some((child) => typeof child !== 'string'))
    return htmlToText(toHtml(element, type.includes('xhtml') || element.name.startsWith('xhtml:')));
  // Atom may hold an image or the like in place of text.
  if (type.includes('/') && !/^text\/|html/.test(type)) return '';
  const text = mode === 'base64' ? decodeBase64(getOwnText(element)) : getOwnText(element);
  if (type.includes('html')) return htmlToText(text);
  if (type) return text;
  // With no type, only an Atom title is reliably plain, and even that is often escaped twice.
  const isHtml = element.name.endsWith('title')
    ? element.name !== 'atom:title' && looksLikeHtml(text)
    : looksLikeHtml(text) || /<(p|li|!--)[\s>]/i.test(text);
  return isHtml ? htmlToText(text) : decodeEntities(text);
}

const readLine = (elements: XmlElement[], maxLength: number) =>
  findFirst(elements, (element) => toLine(readText(element), maxLength)) ?? '';

const readDate = (parent: XmlElement) =>
  findFirst(findChildren(parent, DATES), (element) => parseDate(getOwnText(element)));

function getBase(element: XmlElement | undefined, url: string): string {
  if (!element) return url;
  const outer = getBase(element.parent, url);
  return resolveUrl(element.attributes.get('xml:base'), outer) ?? outer;
}

const getRelation = ({ attributes }: XmlElement) => attributes.get('rel')?.toLowerCase() || 'alternate';

function readUrl(element: XmlElement, url: string): string | undefined {
  const written = element.attributes.get('href') ?? element.attributes.get('url') ?? getOwnText(element);
  // An address in CDATA is often escaped all the same, and some leave out their scheme.
  const reference = written.replaceAll(/&(amp|#0?38);/g, '&').replace(/^www\./, 'https://www.');
  return resolveUrl(reference, getBase(element, url));
}

/** Returns the address of the page that a feed or an entry stands for. */
function readPageLink(parent: XmlElement, url: string): string | undefined {
  const links = findChildren(parent, LINKS).filter((link) => getRelation(link) === 'alternate');
  const pages = links.filter(({ attributes }) => (attributes.get('type') ?? 'html').includes('html'));
  return findFirst([...pages, ...links], (link) => readUrl(link, url));
}

function readEntry(entry: XmlElement, url: string): Entry {
  const [id] = findChildren(entry, ['guid', ...withAtom('id')]);
  const guid = (id && getOwnText(id)) || entry.attributes.get('rdf:about') || '';
  const isPermalink = id?.attributes.get('ispermalink')?.toLowerCase();
  const permalink =
    isPermalink === 'false' ? undefined : resolveUrl(guid, isPermalink && guid[0] === '/' ? url : undefined);
  // An episode of a podcast may have no page, only its audio.
  const enclosures = [
    ...findChildren(entry, ['enclosure']),
    ...findChildren(entry, LINKS).filter((link) => getRelation(link) === 'enclosure'),
  ];
  const parents = [entry, ...findChildren(entry, ['media:group'])];
  const findFields = (names: string[]) => parents.flatMap((parent) => findChildren(parent, names));
  return {
    guid: guid.slice(0, MAX_URL_LENGTH),
    title: readLine(findFields(TITLES), MAX_TITLE_LENGTH),
    summary: readLine(findFields(SUMMARIES), MAX_SUMMARY_LENGTH),
    link: readPageLink(entry, url) ?? permalink ?? findFirst(enclosures, (link) => readUrl(link, url)),
  };
}

/** Returns `undefined` if the text is not RSS or Atom. */
export function parseXmlFeed(text: string, url: string): Feed | undefined {
  const root = parseXml(text, ['rss', 'rdf', 'feed']);
  if (!root) return undefined;
  const [channel = root] = findChildren(root, ['channel']);
  const all = findDescendants(root, ['item', ...withAtom('entry')]);
  // RDF also describes things that are not feeds.
  if (getLocalName(root.name) === 'rdf' && channel === root && all.length === 0) return undefined;
  const whole = all.filter(({ isCutOff }) => !isCutOff);
  if (root.isCutOff && whole.length === 0) throw new Error('The feed is cut off before its first item ends.');

  const siteUrl = readPageLink(channel, url);
  // RSS names no base for relative links. In a feed that another host serves, they mean the site.
  const isHostedElsewhere = channel !== root && siteUrl && new URL(siteUrl).host !== new URL(url).host;
  return {
    title: readLine(findChildren(channel, TITLES), MAX_TITLE_LENGTH),
    siteUrl,
    date: readDate(channel),
    entries: readNewest(whole, readDate, (entry) => readEntry(entry, isHostedElsewhere ? siteUrl : url)),
  };
}
