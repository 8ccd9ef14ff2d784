import { Parser } from 'htmlparser2';
import { tryOrUndefined } from '../../common/errors.ts';

/** A tile is about this many pixels wide on a dense screen. */
const IDEAL_SIZE = 96;

/** Returns the URLs of the icons that a page declares, the most suitable first. */
export function findIconLinks(html: string, pageUrl: string): string[] {
  const links: { href: string; distance: number }[] = [];
  let base: string | undefined;
  const parser = new Parser({
    onopentag(name, { rel = '', href, sizes = '', type = '' }) {
      if (name === 'base') base ??= href;
      const relations = rel.toLowerCase().split(/\s+/);
      const isTouchIcon = relations.some((relation) => relation.startsWith('apple-touch-icon'));
      if (name !== 'link' || !href || !(isTouchIcon || relations.includes('icon'))) return;
      const isVector = /svg/i.test(type) || /\.svg($|\?)/i.test(href);
      const widths = (
        sizes.match(/\b\d{1,4}(?=x)/gi) ?? [isTouchIcon ? 180 : isVector ? IDEAL_SIZE : 32]
      ).map(Number);
      // Scaling down looks better than scaling up.
      const distances = widths.map((width) => (width < IDEAL_SIZE ? 10 : -1) * (IDEAL_SIZE - width));
      links.push({ href, distance: Math.min(...distances.slice(0, 20)) });
    },
  });
  parser.end(html);
  const baseUrl = tryOrUndefined(() => new URL(base ?? '', pageUrl)) ?? pageUrl;
  return links
    .sort((a, b) => a.distance - b.distance)
    .flatMap(({ href }) => tryOrUndefined(() => new URL(href, baseUrl).href) ?? [])
    .filter((url) => /^(https?:|data:image\/)/.test(url));
}

const SIGNATURES: [RegExp, string][] = [
  [/^\x89PNG/, 'image/png'],
  [/^\0\0[^\0]\0/, 'image/x-icon'],
  [/^GIF8/, 'image/gif'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^RIFF....WEBP/s, 'image/webp'],
  [/^(\xef\xbb\xbf)?\s*(<[?!][^>]*>\s*)*<svg[\s>]/, 'image/svg+xml'],
];

/** Returns an image's media type by its content. Sites mislabel icons, and send a page for a missing one. */
export function sniffImageType(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 1024);
  return SIGNATURES.find(([signature]) => signature.test(start))?.[1];
}
