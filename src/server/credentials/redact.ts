// Every text here has one character for each byte. Both the secret and the reply can be a user's, so the search
// takes linear time whatever they hold.
import { DeskshopError } from '../../common/errors.ts';

/** A way in which services escape text. */
interface Escaping {
  pattern: RegExp;
  decode(sequence: string): string;
}

/** A shorter piece of a secret could be any text of the reply. */
const MIN_PIECE_LENGTH = 8;
/** A placeholder can be longer than its secret, so this limits how much a reply can grow. */
const MAX_OCCURRENCES = 50_000;
const HTML_ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export const toBytes = (text: string): string => Buffer.from(text).toString('latin1');
const decodePercent = (sequence: string): string =>
  String.fromCharCode(Number.parseInt(sequence.slice(-2), 16));

function decodeEntity(sequence: string): string {
  const name = sequence.slice(1, -1).toLowerCase();
  return HTML_ENTITIES[name] ?? toBytes(String.fromCodePoint(Number(`0${name.slice(1)}`)));
}

const ESCAPINGS: Escaping[] = [
  { pattern: /%[\da-f]{2}/gi, decode: decodePercent },
  { pattern: /%25[\da-f]{2}/gi, decode: decodePercent },
  {
    pattern:
      /\\(["\\/]|ud[89ab][\da-fA-F]{2}\\u[\da-fA-F]{4}|uD[89AB][\dA-F]{2}\\u[\dA-F]{4}|u[\da-fA-F]{4})/g,
    decode: (sequence) => (sequence.length === 2 ? sequence.slice(1) : toBytes(JSON.parse(`"${sequence}"`))),
  },
  { pattern: /&(amp|lt|gt|quot|apos|#\d{1,6}|#x[\da-f]{1,5});/gi, decode: decodeEntity },
];

/** A URL's host loses its case, and its query may have a plus for a space. */
const normalize = (text: string): string => text.toLowerCase().replaceAll('+', ' ');

/** A short secret is replaced only as a whole word, or a PIN would be found in every long number. */
export const isShort = (secret: string): boolean => secret.length < MIN_PIECE_LENGTH;

/** Replaces a secret, or the password in `name:password`, as it is or as JSON, HTML, a URL or base64 has it. */
export function redactSecret(text: string, secret: string, replacement: string): string {
  const pieces = [secret.slice(secret.indexOf(':') + 1), ...listBase64Forms(secret)];
  const forms = [secret, ...pieces.filter((piece) => piece.length >= MIN_PIECE_LENGTH)];
  const needles = [...new Set(forms.map((form) => normalize(toBytes(form))))];
  // Services do not escape letters and digits, so most replies need no decoding.
  const anchors = needles.map(findLongestWord);
  let result = text;
  for (const escaping of [undefined, ...ESCAPINGS]) {
    if (escaping && result.search(escaping.pattern) < 0) continue;
    const plain = normalize(result);
    if (!anchors.some((anchor) => plain.includes(anchor))) break;
    const decoded = escaping ? normalize(result.replace(escaping.pattern, memoize(escaping.decode))) : plain;
    const isWord = ({ start, end }: Range): boolean =>
      !/[a-z\d]/.test(decoded.charAt(start - 1) + decoded.charAt(end));
    const ranges = needles
      .flatMap((needle) => findAll(decoded, needle))
      .filter((range) => !isShort(secret) || isWord(range))
      .sort((a, b) => a.start - b.start);
    if (ranges.length > 0) result = replaceRanges(result, ranges, escaping, replacement);
  }
  return result;
}

function findLongestWord(text: string): string {
  const [longest = ''] = (text.match(/[a-z\d]+/g) ?? []).sort((a, b) => b.length - a.length);
  return longest.slice(0, MIN_PIECE_LENGTH);
}

function memoize(decode: Escaping['decode']): Escaping['decode'] {
  const known = new Map<string, string>();
  return (sequence) => {
    if (!known.has(sequence)) known.set(sequence, decode(sequence));
    return known.get(sequence) as string;
  };
}

/** Base64 depends on where in its input a secret starts. This returns the part that only the secret decides. */
function listBase64Forms(secret: string): string[] {
  const bytes = Buffer.from(secret);
  return [0, 1, 2].flatMap((skipped) => {
    const aligned = bytes.subarray(skipped, bytes.length - ((bytes.length - skipped) % 3));
    return [aligned.toString('base64'), aligned.toString('base64url')];
  });
}

interface Range {
  start: number;
  end: number;
}

/** This is the Knuth-Morris-Pratt search. `indexOf` is quadratic for a long needle that repeats itself. */
function findAll(text: string, needle: string): Range[] {
  const prefix = needle.slice(0, MIN_PIECE_LENGTH);
  if (!text.includes(prefix)) return [];
  const fallbacks = [0];
  function advance(matched: number, character: string | undefined): number {
    let length = matched;
    while (length > 0 && needle[length] !== character) length = fallbacks[length - 1] ?? 0;
    return needle[length] === character ? length + 1 : 0;
  }
  for (let index = 1; index < needle.length; index++)
    fallbacks.push(advance(fallbacks[index - 1] ?? 0, needle[index]));

  const ranges: Range[] = [];
  for (let index = 0, matched = 0; index < text.length; index++) {
    if (matched === 0) index = text.indexOf(prefix, index);
    if (index < 0) break;
    matched = advance(matched, text[index]);
    if (matched < needle.length) continue;
    ranges.push({ start: index + 1 - matched, end: index + 1 });
    matched = 0;
    if (ranges.length > MAX_OCCURRENCES)
      throw new DeskshopError('too_large', 'The reply repeats the credential too often.');
  }
  return ranges;
}

/** The ranges are sorted, and count in the decoded text. */
function replaceRanges(
  text: string,
  ranges: Range[],
  escaping: Escaping | undefined,
  replacement: string,
): string {
  const sequences = escaping && text.matchAll(escaping.pattern);
  let next = sequences?.next().value;
  let shift = 0;
  function toOriginal(position: number): number {
    for (; escaping && next && next.index < position + shift; next = sequences?.next().value)
      shift += next[0].length - escaping.decode(next[0]).length;
    return position + shift;
  }

  const parts: string[] = [];
  let end = 0;
  let copied = 0;
  for (const range of ranges) {
    if (range.start >= end) parts.push(text.slice(copied, toOriginal(range.start)), replacement);
    end = Math.max(end, range.end);
    copied = toOriginal(end);
  }
  return parts.join('') + text.slice(copied);
}
