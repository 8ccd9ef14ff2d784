import {
  findCommonTokens,
  isSameSequence,
  type MergeContext,
  mergeSequences,
  pickWinner,
} from './sequence.ts';

/** A longer passage that both sides changed is not split into words. */
const MAX_PASSAGE_LENGTH = 100_000;

/** Chinese and Japanese have no spaces, so each of their characters counts as a word. */
const IDEOGRAPH = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}';
const PROSE = new RegExp(`[\\s${IDEOGRAPH}]`, 'u');
/** A word includes the space before it. Punctuation is a word of its own, unless it is inside one, as in `10:30`. */
const WORD = new RegExp(`\\s*(?:(?:[^\\s,.;:!?${IDEOGRAPH}]|[,.;:!?](?=\\S))+|\\S)|\\s+`, 'gu');

/** Values of these names are notes, to which two beginnings can both belong. A place or a title has only one. */
export const NOTE_NAME = /text|note|content|body|memo|markdown|\.(md|txt)$/i;

/** Merges by line, and by word within lines that both sides changed. `name` is the key or field that holds it. */
export function mergeText(
  context: MergeContext,
  name: string,
  base: string,
  local: string,
  remote: string,
): string {
  const isNote = NOTE_NAME.test(name) || local.includes('\n') || remote.includes('\n');
  const isProse = [base, local, remote].some((text) => PROSE.test(text));
  if (!isProse || (base === '' && !isNote)) return pickWinner(context, local, remote);
  if (base === '' && (local === '' || remote === '')) return local + remote;
  const ours = local.split('\n');
  const theirs = remote.split('\n');
  const baseLines = base === '' ? findCommonTokens(context, ours, theirs) : base.split('\n');
  return mergeSequences(
    context,
    baseLines,
    ours,
    theirs,
    (...sides) => keepBoth(...sides) ?? [mergeWords(context, ...sides)],
  ).join('\n');
}

function mergeWords(context: MergeContext, ...sides: [string[], string[], string[]]): string {
  const [base, local, remote] = sides.map((lines) => lines.join('\n')) as [string, string, string];
  if (base.length + local.length + remote.length > MAX_PASSAGE_LENGTH)
    return pickWinner(context, local, remote);
  if (base === '') return `${remote}\n${local}`;
  // With a space in front, the first word stays the same token when another is put before it.
  const split = (text: string): string[] => ` ${text}`.match(WORD) ?? [];
  return mergeSequences(
    context,
    split(base),
    split(local),
    split(remote),
    (old, ours, theirs) => keepBoth(old, ours, theirs) ?? pickWinner(context, ours, theirs),
  )
    .join('')
    .replace(/^ /, '');
}

/** Two insertions both stay, and so does a change to something that the other side deleted. */
function keepBoth(base: string[], local: string[], remote: string[]): string[] | undefined {
  if (base.length > 0 && local.length > 0 && remote.length > 0) return undefined;
  const [shorter, longer] = local.length < remote.length ? [local, remote] : [remote, local];
  return isSameSequence(shorter, longer.slice(0, shorter.length)) ? longer : [...remote, ...local];
}
