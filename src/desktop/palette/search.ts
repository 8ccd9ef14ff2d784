import { createSearch } from '../search.ts';
import type { Action } from './actions.ts';

const MAX_RESULTS = 50;

/** With no query, the search returns the main actions. */
export function createActionSearch(actions: Action[]): (query: string) => Action[] {
  const search = createSearch(actions, ({ title, group, keywords }) => ({
    title,
    keywords: [group, keywords].join(' '),
  }));
  return (query) =>
    (query.trim() ? search(query) : actions.filter(({ searchOnly }) => !searchOnly)).slice(0, MAX_RESULTS);
}
