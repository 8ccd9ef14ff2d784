import MiniSearch from 'minisearch';
import { normalizeForSearch } from '../common/search-text.ts';

export interface SearchFields {
  title: string;
  keywords: string;
}

/** The share of a word's letters that may be wrong, when nothing matches exactly. */
const FUZZINESS = 0.25;

const toWords = (text: string): string[] => normalizeForSearch(text).split(' ').filter(Boolean);

/** Returns a search over `items` that ignores case and accents, tolerates typos, and puts the best match first. */
export function createSearch<Item>(
  items: readonly Item[],
  getFields: (item: Item) => SearchFields,
): (query: string) => Item[] {
  const documents = items.map((item, id) => {
    const { title, keywords } = getFields(item);
    return { id, title: normalizeForSearch(title), keywords: normalizeForSearch(keywords) };
  });
  const index = new MiniSearch({
    fields: ['title', 'keywords'],
    tokenize: toWords,
    searchOptions: { prefix: true, combineWith: 'AND', boost: { title: 4 } },
  });
  index.addAll(documents);

  return (query) => {
    const phrase = normalizeForSearch(query);
    if (!phrase) return [];
    const words = toWords(query);
    // Languages that put no spaces between words need a match inside a word.
    const containsWords = (text: string): boolean => words.every((word) => text.includes(word));
    const matches = [
      ...documents.filter(({ title }) => title === phrase),
      ...index.search(phrase),
      ...documents.filter(({ title }) => containsWords(title)),
      ...documents.filter(({ title, keywords }) => containsWords(`${title} ${keywords}`)),
    ];
    const found = matches.length > 0 ? matches : index.search(phrase, { fuzzy: FUZZINESS });
    return [...new Set(found.map(({ id }) => items[id] as Item))];
  };
}
