const MIN_LENGTH = 4;
/** A shorter word with one wrong letter is usually another word, as "mail" is to "main". */
const MIN_LENGTH_FOR_WRONG_LETTER = 5;
const MIN_LENGTH_FOR_TWO_TYPOS = 8;

/**
 * Returns the word of `vocabulary` that `typed` is most likely a typo of, or else `typed`. A typo is a missing,
 * extra or wrong letter, or two swapped letters. People rarely get the first letter wrong, so "docket" is not
 * taken for "pocket".
 */
export function correctTypo(typed: string, vocabulary: ReadonlySet<string>): string {
  if (typed.length < MIN_LENGTH || vocabulary.has(typed)) return typed;
  const starts = [typed.charAt(0), typed.charAt(1) + typed.charAt(0)];
  const candidates = [...vocabulary].filter(
    (word) => word.length >= MIN_LENGTH && starts.some((start) => word.startsWith(start)),
  );
  const allowsWrongLetter = typed.length >= MIN_LENGTH_FOR_WRONG_LETTER;
  const findWithin = (typos: number): string | undefined =>
    candidates.find((word) => isWithin(typed, word, typos, allowsWrongLetter));
  return findWithin(1) ?? (typed.length >= MIN_LENGTH_FOR_TWO_TYPOS ? findWithin(2) : undefined) ?? typed;
}

function isWithin(a: string, b: string, typos: number, allowsWrongLetter: boolean): boolean {
  if (a === b) return true;
  if (typos === 0 || Math.abs(a.length - b.length) > typos) return false;
  let same = 0;
  while (a[same] === b[same]) same++;
  const matchesAfter = (skipA: number, skipB: number): boolean =>
    isWithin(a.slice(same + skipA), b.slice(same + skipB), typos - 1, allowsWrongLetter);
  const isSwap = a[same] === b[same + 1] && a[same + 1] === b[same];
  return (
    matchesAfter(1, 0) ||
    matchesAfter(0, 1) ||
    (allowsWrongLetter && matchesAfter(1, 1)) ||
    (isSwap && matchesAfter(2, 2))
  );
}
