import { normalizeForSearch } from '../../common/search-text.ts';
import { sleep } from '../../common/time.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { DEPARTMENTS } from '../labels.ts';

/**
 * Each text consists of normalized words, each preceded by a space, so that ` word` finds the start of a
 * word.
 */
interface SearchTexts {
  item: Item;
  name: string;
  keywords: string;
  everything: string;
}

const PREPARE_BATCH_SIZE = 500;

const texts = new WeakMap<Item, SearchTexts>();

/** For each set of items: the texts of all of them, and of those that matched the last phrase. */
const scans = new WeakMap<object, { all: SearchTexts[]; phrase: string; matches: SearchTexts[] }>();

/**
 * Returns the items that contain every word of the query, ranked by where the words occur. Ties keep their
 * order. This is a plain scan, because an index is slowest for the first letters typed, which match most
 * rows.
 */
export function search(items: ReadonlyMap<string, Item>, query: string): Item[] {
  const phrase = normalizeForSearch(query);
  if (!phrase) return [];
  const words = phrase.split(' ');
  const starts = words.map((word) => ` ${word}`);
  const wholeName = ` ${phrase}`;

  function getRank({ name, keywords, everything }: SearchTexts): number {
    if (name.startsWith(wholeName)) return name === wholeName ? 0 : 1;
    if (includesAll(name, starts)) return 2;
    if (includesAll(keywords, starts)) return 3;
    return includesAll(everything, starts) ? 4 : 5;
  }

  const last = scans.get(items);
  const all = last?.all ?? Array.from(items.values(), getTexts);
  // A query that extends the last one can only narrow its matches.
  const candidates = last && phrase.startsWith(last.phrase) ? last.matches : all;
  const matches = candidates.filter(({ everything }) => includesAll(everything, words));
  scans.set(items, { all, phrase, matches });

  const ranks: Item[][] = [[], [], [], [], [], []];
  for (const match of matches) ranks[getRank(match)]?.push(match.item);
  return ([] as Item[]).concat(...ranks);
}

/**
 * Normalizes the items' texts in advance, in short tasks, so that the first keystroke need not wait for it.
 */
export async function prepareSearch(items: Iterable<Item>): Promise<void> {
  let done = 0;
  for (const item of items) {
    if (texts.has(item)) continue;
    getTexts(item);
    if (++done % PREPARE_BATCH_SIZE === 0) await sleep();
  }
}

/** Returns the words of an item's name, slug, type, category, author and tags. */
export function getKeywords(item: Item): string[] {
  return getTexts(item).keywords.slice(1).split(' ');
}

function includesAll(text: string, parts: string[]): boolean {
  for (const part of parts) if (!text.includes(part)) return false;
  return true;
}

function getTexts(item: Item): SearchTexts {
  let found = texts.get(item);
  if (!found) {
    const { name, slug, type, category, author, tags, description } = item.about;
    const keywords = ` ${normalizeForSearch([name, slug, type, DEPARTMENTS[type].title, category, author, ...tags].join(' '))}`;
    found = {
      item,
      name: ` ${normalizeForSearch(name)}`,
      keywords,
      everything: `${keywords} ${normalizeForSearch(`${description} ${item.offer?.row.search_text ?? ''}`)}`,
    };
    texts.set(item, found);
  }
  return found;
}
