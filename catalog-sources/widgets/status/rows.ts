import type { Result, Service } from './check.ts';
import { createElement, createLink, updateContent } from './elements.ts';
import { type Check, getMedianDuration, listPeriods, PERIOD_COUNT, type Period } from './history.ts';

type State = Result['state'] | 'pending';

const STATE_LABELS: Record<State, string> = {
  up: 'Up',
  reachable: 'Reachable',
  down: 'Down',
  unknown: 'Not checked',
  pending: 'Checking…',
};
const PERIOD_LABELS: Record<Period['state'], string> = {
  up: 'up',
  down: 'down',
  mixed: 'up and down',
  none: 'not checked',
};
/** Each state has a shape of its own, so that it never depends on colour. */
const ICON_PATHS: Record<State, string> = {
  up: 'm5 8.2 2.1 2.1L11 6',
  reachable: 'm5 8.2 2.1 2.1L11 6',
  down: 'm5.5 5.5 5 5m0-5-5 5',
  unknown: 'M6.2 6.3a1.8 1.8 0 1 1 2.6 1.6c-.5.3-.8.5-.8 1M8 11.4v.1',
  pending: '',
};

const timeFormat = new Intl.DateTimeFormat(undefined, {
  weekday: 'short',
  hour: 'numeric',
  minute: '2-digit',
});

function formatDuration(ms: number): string {
  const [value, unit] = ms < 1000 ? [Math.max(ms, 1), 'millisecond'] : [ms / 1000, 'second'];
  return value.toLocaleString(undefined, { style: 'unit', unit, maximumFractionDigits: 1 });
}

function createIcon(state: State): HTMLElement {
  const icon = createElement('span', {
    class: `icon ${state}`,
    role: 'img',
    'aria-label': STATE_LABELS[state],
  });
  icon.innerHTML = `<svg viewBox="0 0 16 16"><circle cx="8" cy="8" r="7.2"/><path d="${ICON_PATHS[state]}"/></svg>`;
  return icon;
}

function describeHistory(periods: Period[]): string {
  const count = (...states: Period['state'][]) =>
    periods.filter(({ state }) => states.includes(state)).length;
  const checked = PERIOD_COUNT - count('none');
  if (checked === 0) return 'Not checked in the last 24 hours.';
  const down = count('down', 'mixed');
  const outcome = down > 0 ? `down in ${down.toLocaleString()}` : 'never down';
  return `Checked in ${checked.toLocaleString()} of the last ${PERIOD_COUNT.toLocaleString()} half hours, and ${outcome}.`;
}

function createBars(periods: Period[]): HTMLElement {
  const bars = periods.map(({ start, state }) =>
    createElement('i', { class: state, title: `${timeFormat.format(start)}: ${PERIOD_LABELS[state]}` }),
  );
  // The row's details say the same in words.
  return createElement('span', { class: 'bars', 'aria-hidden': 'true' }, ...bars);
}

function describeResult(result: Result | undefined): string {
  if (result?.state === 'down') return result.status ? `Down · ${result.status}` : 'Down';
  return result?.durationMs === undefined
    ? STATE_LABELS[result?.state ?? 'pending']
    : formatDuration(result.durationMs);
}

export interface Row {
  element: HTMLElement;
  update(result: Result | undefined, checks: Check[]): void;
}

/** A row is updated in place, so that it keeps the focus and stays open. */
export function createRow({ name, url }: Service): Row {
  const summary = createElement('summary', { class: 'service' });
  const facts = createElement('p', { dir: 'auto' });
  const link = createLink(url, createElement('bdi', {}, url));
  const details = createElement(
    'details',
    {},
    summary,
    createElement('div', { class: 'facts' }, facts, link),
  );
  return {
    element: createElement('li', {}, details),
    update(result, checks) {
      const state = result?.state ?? 'pending';
      const periods = listPeriods(checks, Date.now());
      updateContent(
        summary,
        createIcon(state),
        createElement('span', { class: 'name' }, createElement('bdi', {}, name)),
        createBars(periods),
        createElement('span', { class: `result ${state}` }, createElement('bdi', {}, describeResult(result))),
      );
      const lastDown = checks.findLast((check) => check[1] === 'down');
      const median = getMedianDuration(checks);
      facts.textContent = [
        result?.reason,
        describeHistory(periods),
        lastDown && state !== 'down' && `Last recorded as down on ${timeFormat.format(lastDown[0])}.`,
        median !== undefined && `It usually answers in ${formatDuration(median)}.`,
      ]
        .filter(Boolean)
        .join(' ');
    },
  };
}

/** Returns the card's heading, such as "5 of 6 up" and "1 down". A service with no result counts as neither. */
export function createSummary(results: (Result | undefined)[]): HTMLElement[] {
  const count = (state: State) => results.filter((result) => (result?.state ?? 'pending') === state).length;
  const answered = count('up') + count('reachable');
  const down = count('down');
  const word = count('reachable') > 0 ? 'reachable' : 'up';
  const notes = [
    down > 0 && `${down.toLocaleString()} down`,
    count('unknown') > 0 && `${count('unknown').toLocaleString()} not checked`,
    count('pending') > 0 && STATE_LABELS.pending,
  ].filter(Boolean);
  const total = `${answered.toLocaleString()} of ${results.length.toLocaleString()}`;
  const heading = answered + down > 0 ? [createElement('b', {}, total), ` ${word}`] : ['Status'];
  const tone = down > 0 ? 'down' : notes.length > 0 ? 'unknown' : 'up';
  return [
    createElement('h2', {}, createElement('bdi', {}, ...heading)),
    createElement('bdi', { class: `note ${tone}` }, notes.join(' · ') || (word === 'up' ? 'All good' : '')),
  ];
}
