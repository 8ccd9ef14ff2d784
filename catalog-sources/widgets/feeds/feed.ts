/** What every format is read into. All of its text is plain, and all of its links are http or https. */

export interface Entry {
  /** The publisher's id, or an empty string. */
  guid: string;
  /** Empty in most microblogs. */
  title: string;
  summary: string;
  link?: string;
  /** When it was published, or else last changed. */
  date?: number;
}

export interface Feed {
  title: string;
  siteUrl?: string;
  date?: number;
  /** The newest first. */
  entries: Entry[];
}

export const MAX_ENTRIES = 50;
export const MAX_TITLE_LENGTH = 300;
export const MAX_SUMMARY_LENGTH = 600;
export const MAX_URL_LENGTH = 2048;
/** The largest archives that are published as one feed have a few thousand. */
const MAX_ENTRIES_IN_FILE = 20_000;

/** Returns an absolute http or https URL, or `undefined`. */
export function resolveUrl(reference: string | undefined, base?: string): string | undefined {
  const text = reference?.trim();
  if (!text || text.length > MAX_URL_LENGTH || !URL.canParse(text, base)) return undefined;
  const { protocol, href } = new URL(text, base);
  return /^https?:$/.test(protocol) && href.length <= MAX_URL_LENGTH ? href : undefined;
}

/** Reads only the newest entries in full, wherever they are in the file. Those with no date keep their order. */
export function readNewest<T>(
  sources: T[],
  readDate: (source: T) => number | undefined,
  readRest: (source: T) => Entry,
): Entry[] {
  if (sources.length > MAX_ENTRIES_IN_FILE)
    throw new Error(`The feed has over ${MAX_ENTRIES_IN_FILE.toLocaleString()} items.`);
  return sources
    .map((source) => ({ source, date: readDate(source) }))
    .sort((a, b) => (b.date ?? Number.MAX_VALUE) - (a.date ?? Number.MAX_VALUE))
    .slice(0, MAX_ENTRIES)
    .map(({ source, date }) => ({ ...readRest(source), date }))
    .filter(({ title, summary, link }) => title || summary || link);
}
