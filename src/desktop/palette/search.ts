import MiniSearch from 'minisearch';
import { fold } from '../fold.ts';
import type { Action } from './actions.ts';

const MOST_SHOWN = 50;

/** Finds actions by the starts of their words, forgiving case, accents and a slip of the finger. */
export function searchAmong(actions: Action[]): (query: string) => Action[] {
  const index = new MiniSearch({
    fields: ['title', 'group', 'keywords'],
    processTerm: fold,
    searchOptions: { prefix: true, combineWith: 'AND', boost: { title: 4 } },
  });
  index.addAll(actions.map(({ title, group, keywords }, id) => ({ id, title, group, keywords })));

  return (query) => {
    const typed = query.trim().toLowerCase();
    if (!typed) return actions.filter((action) => !action.minor).slice(0, MOST_SHOWN);
    const hits = (fuzzy: number): Action[] =>
      index.search(typed, { fuzzy }).flatMap(({ id }) => actions[id] ?? []);
    // Languages that put no spaces between words need a match inside one.
    const inside = actions.filter(({ title }) => title.toLowerCase().includes(typed));
    const exact = inside.filter(({ title }) => title.toLowerCase() === typed);
    const found = [...new Set([...exact, ...hits(0), ...inside])];
    return (found.length > 0 ? found : hits(0.25)).slice(0, MOST_SHOWN);
  };
}
