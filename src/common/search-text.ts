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
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}\p{So}]+/gu, ' ')
    .trim();
}
