export interface Bookmark {
  version: 1;
  /** Its storage key. Each has its own, so that two tabs never overwrite each other's. */
  key: string;
  url: string;
  name: string;
  rank: number;
  /** Its tile's colour, as an angle. */
  hue: number;
}

const HUES = [255, 18, 150, 305, 45, 200, 350, 280];

/** Completes an address as people type it. Gives `undefined` unless it leads to a web page. */
export function webAddress(typed: string): string | undefined {
  const text = typed.trim();
  const hasScheme = /^[a-z][a-z\d+.-]*:(?!\d+([/?#]|$))/i.test(text);
  const isLocal = /^(localhost|[\d.]+)([:/]|$)/i.test(text);
  const address = hasScheme ? text : `${isLocal ? 'http' : 'https'}://${text}`;
  if (!URL.canParse(address)) return undefined;
  const { protocol, hostname, href } = new URL(address);
  const isHost = !hostname.includes('%') && (hasScheme || isLocal || hostname.includes('.'));
  return /^https?:$/.test(protocol) && isHost ? href : undefined;
}

const hostOf = (url: string) => new URL(url).hostname.replace(/^www\./, '');

/** A new bookmark, which goes last, in the rarest colour. Without a name it is called after its site. */
export function createBookmark(url: string, name: string, others: Bookmark[]): Bookmark {
  const uses = (hue: number) => others.filter((other) => other.hue === hue).length;
  const rank = Math.max(Date.now(), ...others.map((other) => other.rank + 1));
  return {
    version: 1,
    key: `link:${rank}-${Math.random().toString(36).slice(2, 6)}`,
    url,
    name: name.trim() || hostOf(url),
    rank,
    hue: HUES.toSorted((a, b) => uses(a) - uses(b))[0] ?? 0,
  };
}
