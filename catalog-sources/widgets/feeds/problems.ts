/** Says which feeds could not be read, and why. */
import { formatAsOf } from './fetch-source.ts';
import type { FeedState } from './reader.ts';
import { createElement, createKeyedList, type Row, setText } from './view.ts';

type Problem = [message: string, feeds: FeedState[]];

const MAX_NAMES = 3;

/** Returns the age of the feed that was fetched last, or nothing if none ever was. */
function describeAge(feeds: FeedState[]): string {
  const fetchedAt = Math.max(0, ...feeds.map((feed) => (feed.cached ? feed.fetchedAt : 0)));
  return fetchedAt ? formatAsOf(fetchedAt) : '';
}

/** Returns the line under the items. */
export function summarizeProblems(failed: FeedState[], feedCount: number): string {
  const age = failed.length === feedCount && describeAge(failed);
  return age || `${failed.length.toLocaleString()} ${failed.length === 1 ? 'feed' : 'feeds'} not updated`;
}

function createRow(): Row<Problem> {
  const names = createElement('b', { dir: 'auto' });
  const reason = createElement('p', { dir: 'auto' });
  return {
    element: createElement('li', {}, names, reason),
    update([message, feeds]) {
      const isMany = feeds.length > MAX_NAMES;
      setText(
        names,
        isMany ? `${feeds.length.toLocaleString()} feeds` : feeds.map(({ name }) => name).join(', '),
      );
      setText(reason, `${message} ${describeAge(feeds)}`.trim());
    },
  };
}

/** Feeds that failed for the same reason, as all do with no network, share a row. */
export function createProblemList(list: HTMLElement): (failed: FeedState[]) => void {
  const show = createKeyedList<Problem>(list, ([message]) => message, createRow);
  return (failed) => {
    const messages = new Set(failed.map(({ problem = '' }) => problem));
    show([...messages].map((message) => [message, failed.filter(({ problem }) => problem === message)]));
  };
}
