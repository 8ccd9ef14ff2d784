import MiniSearch from 'minisearch';
import { normalizeForSearch } from '../../common/search-text.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { keywordsOf } from './search.ts';

const dictionaries = new WeakMap<object, Promise<MiniSearch<{ id: string }>>>();

/** The query with each word changed to the nearest one in the items' names and keywords. */
export async function respell(items: ReadonlyMap<string, Item>, query: string): Promise<string> {
  const building = dictionaries.get(items) ?? dictionaryOf(items);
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

async function dictionaryOf(items: ReadonlyMap<string, Item>): Promise<MiniSearch<{ id: string }>> {
  const words = new Set<string>();
  for (const item of items.values()) for (const word of keywordsOf(item)) words.add(word);
  const dictionary = new MiniSearch<{ id: string }>({ fields: ['id'] });
  await dictionary.addAllAsync(
    [...words].map((id) => ({ id })),
    { chunkSize: 1000 },
  );
  return dictionary;
}
