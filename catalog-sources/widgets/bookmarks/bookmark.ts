import { createId } from './storage.ts';

export interface Bookmark {
  /** Each bookmark has its own storage key, so that two devices never overwrite each other's bookmarks. */
  key: string;
  url: string;
  name: string;
  group?: string;
  rank: number;
  /** The hue of the bookmark's tile, in degrees. */
  hue: number;
}

const HUES = [255, 18, 150, 305, 45, 200, 350, 280];

/** Turns typed text, such as `example.org`, into a full URL. Returns `undefined` unless that is HTTP or HTTPS. */
export function normalizeUrl(typed: string): string | undefined {
  const text = typed.trim();
  const hasScheme = /^[a-z][a-z\d+.-]*:(?!\d+([/?#]|$))/i.test(text);
  const isLocal = /^(localhost|[\d.]+)([:/]|$)/i.test(text);
  const url = hasScheme ? text : `${isLocal ? 'http' : 'https'}://${text}`;
  if (!URL.canParse(url)) return undefined;
  const { protocol, hostname, href } = new URL(url);
  const isHost = !hostname.includes('%') && (hasScheme || isLocal || hostname.includes('.'));
  return /^https?:$/.test(protocol) && isHost ? href : undefined;
}

const getHostname = (url: string) => new URL(url).hostname.replace(/^www\./, '');

/** A new bookmark is ranked last and gets the least used colour. Its name defaults to the hostname. */
export function createBookmark(url: string, name: string, group: string, others: Bookmark[]): Bookmark {
  const countUses = (hue: number) => others.filter((other) => other.hue === hue).length;
  const rank = others.reduce((last, other) => Math.max(last, other.rank + 1), Date.now());
  return {
    key: `link:${createId()}`,
    url,
    name: name.trim() || getHostname(url),
    group: group.trim() || undefined,
    rank,
    hue: HUES.toSorted((a, b) => countUses(a) - countUses(b))[0] ?? 0,
  };
}
