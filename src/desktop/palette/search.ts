import { normalizeForSearch } from '../../common/search-text.ts';
import { createSearch } from '../search.ts';
import type { Action } from './action.ts';

const MAX_RESULTS = 50;

interface Matches {
  /** The actions whose title has a word that starts with each word of the query. */
  close: Action[];
  /** Those that match by a keyword, inside a word, or with a typo. They rank below the user's own things. */
  loose: Action[];
}

/** With no query, the search returns the main actions. */
export function createActionSearch(actions: Action[]): (query: string) => Matches {
  const search = createSearch(actions, ({ title, group, keywords }) => ({
    title,
    keywords: [group, keywords].join(' '),
  }));
  return (query) => {
    const found = (query ? search(query) : actions.filter(({ searchOnly }) => !searchOnly)).slice(
      0,
      MAX_RESULTS,
    );
    const words = normalizeForSearch(query).split(' ');
    const isClose = ({ title }: Action): boolean =>
      words.every((word) => ` ${normalizeForSearch(title)}`.includes(` ${word}`));
    return { close: found.filter(isClose), loose: found.filter((action) => !isClose(action)) };
  };
}
