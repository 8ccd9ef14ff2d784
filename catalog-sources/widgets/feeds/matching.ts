/** Matches the palette's query. Each widget that answers searches has an identical copy of this file. */

const MAX_MATCHES = 5;

const normalize = (text: string) =>
  text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f'’]/g, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}\p{So}]+/gu, ' ')
    .trim();

/**
 * Returns the best few items that contain every word of the query, ignoring case and accents. `getTexts`
 * returns an item's title, and then any other text that finds it. Equal matches keep their order.
 */
export function findMatches<T>(query: string, items: T[], getTexts: (item: T) => string[]): T[] {
  const phrase = normalize(query);
  if (!phrase) return [];
  const words = phrase.split(' ');
  // One or two Latin letters are inside too many words. Other scripts may put no spaces between words.
  const parts = words.map((word) => (/^[a-z\d]{1,2}$/.test(word) ? ` ${word}` : word));

  function rank(item: T): number {
    const [title = '', ...others] = getTexts(item).map((text) => ` ${normalize(text)}`);
    const all = title + others.join('');
    if (!parts.every((part) => all.includes(part))) return 0;
    if (title === ` ${phrase}`) return 5;
    if (title.startsWith(` ${phrase}`)) return 4;
    if (words.every((word) => title.includes(` ${word}`))) return 3;
    return words.every((word) => all.includes(` ${word}`)) ? 2 : 1;
  }

  return items
    .map((item) => ({ item, score: rank(item) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, MAX_MATCHES)
    .map(({ item }) => item);
}
