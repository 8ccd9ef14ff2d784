import MiniSearch from 'minisearch';
import { normalizeForSearch } from '../../common/search-text.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { getKeywords } from './search.ts';

const dictionaries = new WeakMap<object, Promise<MiniSearch<{ id: string }>>>();

/** Returns the query with each word replaced by the closest one among the items' keywords. */
export async function correctSpelling(items: ReadonlyMap<string, Item>, query: string): Promise<string> {
  const building = dictionaries.get(items) ?? buildDictionary(items);
  dictionaries.set(items, building);
  const dictionary = await building;
  return normalizeForSearch(query)
    .split(' ')
    .map((word) => {
      if (word.length < 4 || dictionary.has(word)) return word;
      return dictionary.search(word, { fuzzy: word.length < 5 ? 1 : 2 })[0]?.id ?? word;
    })
    .join(' ');
}

async function buildDictionary(items: ReadonlyMap<string, Item>): Promise<MiniSearch<{ id: string }>> {
  const words = new Set<string>();
  for (const item of items.values()) for (const word of getKeywords(item)) words.add(word);
  const dictionary = new MiniSearch<{ id: string }>({ fields: ['id'] });
  await dictionary.addAllAsync(
    [...words].map((id) => ({ id })),
    { chunkSize: 1000 },
  );
  return dictionary;
}
