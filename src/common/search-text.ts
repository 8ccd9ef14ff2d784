/** Lower case, without accents, and with a single space for anything that is not a letter, digit or emoji. */
export function normalizeForSearch(text: string): string {
  // Most text is ASCII, for which this is the same and several times as fast.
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
