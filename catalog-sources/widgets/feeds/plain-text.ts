import { decodeAs } from './encoding.ts';
import { EntityDecoder } from './entities.ts';
import { tokenize } from './tokens.ts';

/** More than this is never shown, so the rest of a long article is not converted. */
const MAX_SOURCE_LENGTH = 20_000;

/** Every other element separates the words on its two sides. */
const INLINE_ELEMENTS = new Set(
  `a abbr acronym b bdi bdo big cite code data del dfn em font i ins kbd mark nobr q ruby s samp small span
  strike strong sub sup time tt u var wbr`.split(/\s+/),
);
/** The text in these is not part of what a reader sees. */
const HIDDEN_ELEMENTS = 'audio head iframe noscript rp rt select svg template title video'.split(' ');

/** Whether text of no stated type is HTML. `Vec<T>` and `The <dialog> element` are not. */
export const looksLikeHtml = (text: string): boolean =>
  /<\/[a-z][a-z\d]{0,9}>|<[bh]r ?\/?>|<[a-z][a-z\d]{0,9}\s{1,9}[a-z-]{1,20}=/i.test(text);

export function htmlToText(html: string): string {
  const entities = new EntityDecoder();
  // One that is never closed would hide all the text after it.
  const hidden = HIDDEN_ELEMENTS.filter((name) => html.includes(`</${name}>`));
  let text = '';
  let hiddenBy: string | undefined;
  for (const token of tokenize(html, 'html')) {
    if (hiddenBy) {
      if (token.type === 'end' && token.name === hiddenBy) hiddenBy = undefined;
    } else if (token.type === 'start' || token.type === 'end') {
      if (token.type === 'start' && !token.isEmpty && hidden.includes(token.name)) hiddenBy = token.name;
      if (!INLINE_ELEMENTS.has(token.name)) text += ' ';
    } else if (token.type !== 'entity') {
      // A summary that the publisher shortened may end in the middle of a tag.
      const whole = token.text.slice(0, MAX_SOURCE_LENGTH).replace(/^<[a-z]+\s+[a-z-]+=.*/is, '');
      text += entities.decode(whole.replace(/\s+/g, ' '));
    }
    if (text.length > MAX_SOURCE_LENGTH) break;
  }
  return text;
}

/** Returns one line with no control characters. If it is cut to `maxLength`, it ends with an ellipsis. */
export function toLine(text: string, maxLength: number): string {
  const line = text
    .trimStart()
    .slice(0, MAX_SOURCE_LENGTH)
    // These are quotes and dashes from windows-1252 that the publisher converted as if they were Latin-1.
    .replace(/[\x80-\x9f]/g, (control) => decodeAs('windows-1252', Uint8Array.of(control.charCodeAt(0))))
    .replace(/(?!\s)[\p{Cc}\p{Cs}]|\ufeff/gu, '')
    .replace(/\s+/g, ' ')
    .trim();
  if (line.length <= maxLength) return line;
  const start = line.slice(0, maxLength - 1).replace(/\p{Cs}$/u, '');
  return `${start.replace(/ \S{0,20}$/, '')}…`;
}
