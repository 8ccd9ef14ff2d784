import { diffComm } from 'node-diff3';

export interface Segment {
  kind: 'same' | 'restored' | 'removed';
  text: string;
}

/** The comparison takes quadratic time or worse, so longer texts are compared by line, or not at all. */
const MAX_TOKENS = 600;
/** How many characters of unchanged text are kept on each side of a change. */
const CONTEXT_LENGTH = 100;

/** Marks the words that differ between two texts, and shortens the long stretches that do not. */
export function diffTexts(current: string, restored: string): Segment[] {
  const [a, b] = [splitWords(current), splitWords(restored)];
  const shortest = Math.min(a.length, b.length);
  let start = 0;
  while (start < shortest && a[start] === b[start]) start++;
  let end = 0;
  while (end < shortest - start && a.at(-1 - end) === b.at(-1 - end)) end++;

  const segments: Segment[] = [
    { kind: 'same', text: a.slice(0, start).join('') },
    ...diffTokens(a.slice(start, a.length - end), b.slice(start, b.length - end)),
    { kind: 'same', text: a.slice(a.length - end).join('') },
  ];
  return segments
    .filter(({ text }) => text !== '')
    .map((segment, index, all) =>
      segment.kind === 'same' ? shorten(segment, index > 0, index < all.length - 1) : segment,
    );
}

/** A word takes the spaces before it, so that adding a word at the end leaves the last one as it was. */
function splitWords(text: string): string[] {
  return text.match(/[^\S\n]{0,9}\S+|\s/g) ?? [];
}

function diffTokens(words: string[], otherWords: string[]): Segment[] {
  const toLines = (tokens: string[]): string[] => tokens.join('').match(/[^\n]+\n*|\n+/g) ?? [];
  const fits = (a: string[], b: string[]): boolean => Math.max(a.length, b.length) <= MAX_TOKENS;
  const [a, b] = fits(words, otherWords) ? [words, otherWords] : [toLines(words), toLines(otherWords)];
  const parts = fits(a, b) ? diffComm(a, b) : [{ buffer1: a, buffer2: b }];
  return parts.flatMap((part): Segment[] =>
    'common' in part && part.common
      ? [{ kind: 'same', text: part.common.join('') }]
      : [
          { kind: 'removed', text: part.buffer1?.join('') ?? '' },
          { kind: 'restored', text: part.buffer2?.join('') ?? '' },
        ],
  );
}

function shorten({ text }: Segment, followsChange: boolean, precedesChange: boolean): Segment {
  if (text.length <= 3 * CONTEXT_LENGTH) return { kind: 'same', text };
  const head = followsChange ? `${text.slice(0, CONTEXT_LENGTH).replace(/\s+\S*$/, '')} ` : '';
  const tail = precedesChange ? ` ${text.slice(-CONTEXT_LENGTH).replace(/^\S*\s+/, '')}` : '';
  return { kind: 'same', text: `${head}[…]${tail}` };
}
