import { normalizeForSearch } from '../../common/search-text.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { DEPARTMENTS } from '../words.ts';

/** Each text is folded words with a space before every one, so that ` word` finds the start of a word. */
interface Texts {
  item: Item;
  name: string;
  keywords: string;
  everything: string;
}

const PREPARED_AT_ONCE = 500;

const texts = new WeakMap<Item, Texts>();

/** For each set of items, the texts of all, and of those that held the last phrase. */
const scans = new WeakMap<object, { all: Texts[]; phrase: string; matches: Texts[] }>();

/**
 * The items that hold every word of the query, best first: by where the words are, and in the given order among
 * equals. This is a plain scan, because an index is slowest at the first letters typed, which match most rows.
 */
export function search(items: ReadonlyMap<string, Item>, query: string): Item[] {
  const phrase = normalizeForSearch(query);
  if (!phrase) return [];
  const words = phrase.split(' ');
  const starts = words.map((word) => ` ${word}`);
  const wholeName = ` ${phrase}`;

  function rankOf({ name, keywords, everything }: Texts): number {
    if (name.startsWith(wholeName)) return name === wholeName ? 0 : 1;
    if (holdsAll(name, starts)) return 2;
    if (holdsAll(keywords, starts)) return 3;
    return holdsAll(everything, starts) ? 4 : 5;
  }

  const last = scans.get(items);
  const all = last?.all ?? Array.from(items.values(), textsOf);
  // Typing on can only narrow the matches.
  const candidates = last && phrase.startsWith(last.phrase) ? last.matches : all;
  const matches = candidates.filter(({ everything }) => holdsAll(everything, words));
  scans.set(items, { all, phrase, matches });

  const ranks: Item[][] = [[], [], [], [], [], []];
  for (const match of matches) ranks[rankOf(match)]?.push(match.item);
  return ([] as Item[]).concat(...ranks);
}

/** Does ahead, in short tasks, the work that the first keystroke would otherwise wait for. */
export async function prepare(items: Iterable<Item>): Promise<void> {
  let done = 0;
  for (const item of items) {
    if (texts.has(item)) continue;
    textsOf(item);
    if (++done % PREPARED_AT_ONCE === 0) await new Promise((resolve) => setTimeout(resolve));
  }
}

/** The words of an item's name, tags and the like. */
export function keywordsOf(item: Item): string[] {
  return textsOf(item).keywords.slice(1).split(' ');
}

function holdsAll(text: string, parts: string[]): boolean {
  for (const part of parts) if (!text.includes(part)) return false;
  return true;
}

function textsOf(item: Item): Texts {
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
