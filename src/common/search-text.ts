/** Accents, and the vowel marks that Hebrew and Arabic usually omit. Marks of other scripts change the word. */
const OPTIONAL_MARKS = /[\u0300-\u036f\u05b0-\u05bd\u05c1\u05c2\u064b-\u065f]/g;

/**
 * Lower-cases text, removes accents, and replaces each run of anything but letters, digits and emoji with one
 * space.
 */
export function normalizeForSearch(text: string): string {
  // Most text is ASCII, for which this path returns the same result several times faster.
  if (/^[ -~]*$/.test(text))
    return text
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, ' ')
      .trim();
  return text
    .normalize('NFKD')
    .replace(OPTIONAL_MARKS, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}\p{So}]+/gu, ' ')
    .trim();
}
