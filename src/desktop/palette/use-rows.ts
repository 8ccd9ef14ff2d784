import { useComputed } from '@preact/signals';
import { useLayoutEffect, useState } from 'preact/hooks';
import createSearchService, { type SearchAnswer } from '../../services/search/service.ts';
import type { DesktopContext } from '../context.ts';
import type { Action } from './action.ts';
import { getActions } from './actions.ts';
import { getAnswerActions, getDirectActions, getFallbackActions } from './query-actions.ts';
import { createActionSearch } from './search.ts';

/** Answers that take longer than this are added at the end of the list, where they move no row. */
const ANSWER_WAIT_MS = 250;
const MAX_ANSWER_ROWS = 30;

interface Rows {
  rows: Action[];
  /** How many of the first rows are final. Those after them are the last query's, and about to be replaced. */
  finalCount: number;
}

/** Returns the palette's rows for a query. Once a row is final, it keeps its place until the query changes. */
export function useRows(desktop: DesktopContext, query: string): Rows {
  const findActions = useComputed(() => createActionSearch(getActions(desktop))).value;
  const { close, loose } = findActions(query);
  const [lower, setLower] = useState<{ query: string; rows: Action[] }>({ query: '', rows: [] });

  useLayoutEffect(() => {
    if (!query) return setLower({ query, rows: [] });
    const controller = new AbortController();
    const early: SearchAnswer[] = [];
    let rows: Action[] | undefined;
    let room = MAX_ANSWER_ROWS;

    function toRows(answer: SearchAnswer): Action[] {
      const added = getAnswerActions(desktop, answer).slice(0, room);
      room -= added.length;
      return added;
    }

    function stopWaiting(): void {
      if (rows || controller.signal.aborted) return;
      const found = sortAnswers(early, query).flatMap(toRows);
      rows = [...found, ...loose, ...getFallbackActions(desktop, query)];
      setLower({ query, rows });
    }

    function onAnswer(answer: SearchAnswer): void {
      if (!rows) return void early.push(answer);
      rows = [...rows, ...toRows(answer)];
      setLower({ query, rows });
    }

    const timer = setTimeout(stopWaiting, ANSWER_WAIT_MS);
    const service = desktop.registry.getService(createSearchService);
    if (desktop.registry.safe) stopWaiting();
    else void service.search(query, controller.signal, onAnswer).then(stopWaiting);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [query]);

  const upper = [...getDirectActions(desktop, query), ...close];
  const rows = query ? [...upper, ...lower.rows] : upper;
  return { rows, finalCount: lower.query === query ? Number.POSITIVE_INFINITY : upper.length };
}

/** Answers that start with the query come first. The order does not depend on which frame was quickest. */
function sortAnswers(answers: SearchAnswer[], query: string): SearchAnswer[] {
  const startsWithQuery = ({ results }: SearchAnswer): number =>
    Number(results[0]?.title.toLowerCase().startsWith(query.toLowerCase()));
  return answers.toSorted(
    (a, b) =>
      startsWithQuery(b) - startsWithQuery(a) ||
      a.manifest.label.localeCompare(b.manifest.label) ||
      a.source.cardId.localeCompare(b.source.cardId),
  );
}
