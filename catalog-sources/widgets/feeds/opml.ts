/** Reads and writes OPML, the file in which feed readers exchange subscriptions. */
import { decodeBytes } from './encoding.ts';
import { decodeEntities, escapeMarkup } from './entities.ts';
import { MAX_TITLE_LENGTH, resolveUrl } from './feed.ts';
import { toLine } from './plain-text.ts';
import { MAX_FEEDS, type Subscription } from './subscriptions.ts';
import { findDescendants, parseXml, type XmlElement } from './xml.ts';

export interface ImportResult {
  added: Subscription[];
  duplicates: number;
  /** Outlines that are not folders, and have no web address. */
  invalid: number;
  overLimit: number;
  isCutOff: boolean;
}

export const MAX_OPML_BYTES = 10 * 2 ** 20;
const EXPORT_HINT = 'In your feed reader, export the subscriptions as OPML.';

/** Readers list one feed under both schemes, and with or without a last slash. */
const toComparable = (url: string) => url.replace(/^https?:\/\/(www\.)?|\/?(#.*)?$/g, '');

function readAddress(written: string): string | undefined {
  const address = written
    .trim()
    .replace(/^feed:(?=https?:)/i, '')
    .replace(/^(feed:)?\/\/|^(?=[\w-]+\.[\w.-]+(\/|$))/i, 'https://');
  return resolveUrl(address);
}

const readAttribute = ({ attributes }: XmlElement, names: string[]) =>
  names.map((name) => attributes.get(name)?.trim()).find(Boolean) ?? '';

function readName(outline: XmlElement): string {
  // A quote that was not escaped has cut the name short, so the feed's own title is better.
  if ([...outline.attributes.keys()].some((name) => name.includes('"'))) return '';
  return toLine(decodeEntities(readAttribute(outline, ['text', 'title'])), MAX_TITLE_LENGTH);
}

/** Returns the file's feeds that are not among `existing`, from every folder. Errors are meant for the user. */
export function importOpml(bytes: Uint8Array, existing: string[], room: number): ImportResult {
  const text = decodeBytes(bytes);
  if (!text.trim()) throw new Error(`This file is empty. ${EXPORT_HINT}`);
  if (text.startsWith('PK'))
    throw new Error('This is a zip file. Unpack it, and choose the OPML file in it.');
  const root = parseXml(text, ['opml']);
  if (!root) throw new Error(`This is not an OPML file. ${EXPORT_HINT}`);

  const result: ImportResult = {
    added: [],
    duplicates: 0,
    invalid: 0,
    overLimit: 0,
    isCutOff: !!root.isCutOff,
  };
  const known = new Set(existing.map(toComparable));
  for (const outline of findDescendants(root, ['outline'], true)) {
    const isFolder = outline.children.some((child) => typeof child !== 'string');
    // A site's address will do, since its feed is then looked for.
    const written = readAttribute(outline, isFolder ? ['xmlurl'] : ['xmlurl', 'url', 'htmlurl']);
    if (isFolder && !written) continue;
    const address = readAddress(written);
    if (!address) result.invalid++;
    else if (known.has(toComparable(address))) result.duplicates++;
    else if (result.added.length >= room) result.overLimit++;
    else {
      const name = readName(outline);
      result.added.push({ address, name: name === written ? '' : name });
    }
    if (address) known.add(toComparable(address));
  }
  if (result.added.length + result.duplicates + result.overLimit === 0)
    throw new Error('This OPML file lists no feeds with a web address.');
  return result;
}

export function describeImport({ added, duplicates, invalid, overLimit, isCutOff }: ImportResult): string {
  const count = (number: number, one: string, many = one) =>
    `${number.toLocaleString()} ${number === 1 ? one : many}`;
  const leftOut = [
    duplicates > 0 && count(duplicates, 'duplicate', 'duplicates'),
    invalid > 0 && count(invalid, 'with no web address'),
    overLimit > 0 && count(overLimit, `over the limit of ${MAX_FEEDS}`),
  ].filter(Boolean);
  return [
    `Added ${count(added.length, 'feed', 'feeds')}.`,
    leftOut.length > 0 ? ` Left out: ${leftOut.join(', ')}.` : '',
    isCutOff ? ' The file is cut off, so some may be missing.' : '',
  ].join('');
}

export function exportOpml(feeds: { name: string; url: string; siteUrl?: string }[]): string {
  const outlines = feeds.map(({ name, url, siteUrl }) => {
    const attributes = Object.entries({
      type: 'rss',
      text: name,
      title: name,
      xmlUrl: url,
      htmlUrl: siteUrl,
    });
    const written = attributes.map(([key, value]) => (value ? ` ${key}="${escapeMarkup(value)}"` : ''));
    return `    <outline${written.join('')}/>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
<opml version="2.0">
  <head><title>Feeds</title></head>
  <body>
${outlines.join('')}  </body>
</opml>
`;
}
