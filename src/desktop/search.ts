import MiniSearch from 'minisearch';
import { normalizeForSearch } from '../common/search-text.ts';
import { correctTypo } from '../common/typos.ts';

interface SearchFields {
  title: string;
  keywords: string;
}

const toWords = (text: string): string[] => normalizeForSearch(text).split(' ').filter(Boolean);

/**
 * Returns a search over `items` that ignores case and accents. Every word of the query must match. The whole
 * title ranks first, then words in the title, then keywords, and within each the start of a word ranks above
 * its middle. Typos are tolerated only if nothing else matches.
 */
export function createSearch<Item>(
  items: readonly Item[],
  getFields: (item: Item) => SearchFields,
): (query: string) => Item[] {
  const documents = items.map((item, id) => {
    const { title, keywords } = getFields(item);
    return {
      id,
      // Normalising drops symbols, which are all that distinguishes "C++" from "C#".
      literalTitle: title.toLowerCase(),
      title: normalizeForSearch(title),
      keywords: normalizeForSearch(keywords),
    };
  });
  const index = new MiniSearch({
    fields: ['title', 'keywords'],
    tokenize: toWords,
    searchOptions: { prefix: true, combineWith: 'AND', boost: { title: 4 } },
  });
  index.addAll(documents);
  let vocabulary: ReadonlySet<string> | undefined;

  function findMatches(query: string): { id: number }[] {
    const literal = query.trim().toLowerCase();
    if (!literal) return [];
    const phrase = normalizeForSearch(query);
    if (!phrase) return documents.filter(({ literalTitle }) => literalTitle.includes(literal));

    const words = toWords(phrase);
    // The index matches only the starts of words, but some languages put no spaces between words.
    const containsWords = (text: string): boolean => words.every((word) => text.includes(word));
    const matches = [
      ...documents.filter(({ literalTitle }) => literalTitle === literal),
      ...documents.filter(({ title }) => title === phrase),
      ...index.search(phrase, { fields: ['title'] }),
      ...documents.filter(({ title }) => containsWords(title)),
      ...index.search(phrase),
      ...documents.filter(({ title, keywords }) => containsWords(`${title} ${keywords}`)),
    ];
    if (matches.length > 0) return matches;
    vocabulary ??= new Set(documents.flatMap(({ title, keywords }) => `${title} ${keywords}`.split(' ')));
    const known = vocabulary;
    return index.search(words.map((word) => correctTypo(word, known)).join(' '));
  }

  return (query) => [...new Set(findMatches(query).map(({ id }) => items[id] as Item))];
}
