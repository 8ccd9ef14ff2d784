import { parseDate } from './dates.ts';
import { decodeEntities } from './entities.ts';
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

type Fields = Record<string, unknown>;

const toFields = (value: unknown): Fields => Object(value);
/** Ids and dates are sometimes numbers. */
const toText = (value: unknown) => (typeof value === 'string' || typeof value === 'number' ? `${value}` : '');

/** The format calls titles plain text, but generators leave HTML's entities in them. */
const readTitle = ({ title }: Fields) => toLine(decodeEntities(toText(title)), MAX_TITLE_LENGTH);

const readDate = (item: Fields) =>
  parseDate(toText(item.date_published)) ?? parseDate(toText(item.date_modified));

function readEntry(item: Fields, url: string): Entry {
  const summary = toText(item.summary);
  const toSummary = (text: string) => toLine(text, MAX_SUMMARY_LENGTH);
  const attachment = toFields(Array.isArray(item.attachments) && item.attachments[0]);
  return {
    guid: toText(item.id).slice(0, MAX_URL_LENGTH),
    title: readTitle(item),
    summary:
      toSummary(looksLikeHtml(summary) ? htmlToText(summary) : decodeEntities(summary)) ||
      toSummary(toText(item.content_text)) ||
      toSummary(htmlToText(toText(item.content_html))),
    link:
      resolveUrl(toText(item.url), url) ??
      resolveUrl(toText(item.external_url), url) ??
      resolveUrl(toText(item.id)) ??
      resolveUrl(toText(attachment.url), url),
  };
}

function parseJson(text: string): Fields {
  try {
    // Templates leave raw line breaks inside strings, where JSON forbids them.
    return toFields(JSON.parse(text.replace(/[^ -\uffff]+/g, ' ')));
  } catch {
    throw new Error('The file starts like JSON, but is not valid JSON.');
  }
}

/** Returns `undefined` for JSON that is not a JSON Feed. */
export function parseJsonFeed(text: string, url: string): Feed | undefined {
  const feed = parseJson(text);
  const items = Array.isArray(feed.items) ? feed.items : undefined;
  if (!toText(feed.version).includes('jsonfeed.org') && !(items && feed.title)) return undefined;
  return {
    title: readTitle(feed),
    siteUrl: resolveUrl(toText(feed.home_page_url), url),
    entries: readNewest(
      items ?? [],
      (item) => readDate(toFields(item)),
      (item) => readEntry(toFields(item), url),
    ),
  };
}
