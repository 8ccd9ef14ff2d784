import { normalizeForSearch } from '../../common/search-text.ts';
import { correctTypo } from '../../common/typos.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { getKeywords } from './search.ts';

const vocabularies = new WeakMap<object, ReadonlySet<string>>();

/** Returns the query with each typo replaced by the word among the items' keywords that it stands for. */
export function correctSpelling(items: ReadonlyMap<string, Item>, query: string): string {
  const vocabulary = vocabularies.get(items) ?? new Set([...items.values()].flatMap(getKeywords));
  vocabularies.set(items, vocabulary);
  return normalizeForSearch(query)
    .split(' ')
    .map((word) => correctTypo(word, vocabulary))
    .join(' ');
}
