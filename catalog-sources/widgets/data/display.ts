import { createElement, createLink } from './elements.ts';
import type { Cell, NumberReading, Reading, RowsReading } from './reading.ts';
import type { Point } from './saved.ts';

const ARC = 'M15.4 70a40 40 0 1 1 69.2 0';

export function createDisplay(reading: Reading, history: Point[]): HTMLElement {
  if ('rows' in reading) return createRows(reading);
  if (reading.gauge) return createGauge(reading, reading.gauge);
  return createElement(
    'div',
    { class: 'number' },
    createFigure(reading),
    reading.output && createTrend(history),
  );
}

function createFigure({ text, unit, output }: NumberReading): HTMLElement {
  if (!output && text.length > 12)
    return createElement('p', { class: 'text', tabindex: '0', dir: 'auto' }, text);
  const figure = createElement(
    'bdi',
    { dir: 'ltr' },
    createElement('b', {}, text),
    unit && createElement('span', {}, unit),
  );
  // The style sheet sizes the figure by its length, so that it always fits.
  return createElement(
    'p',
    { class: 'figure', style: `--length: ${text.length + unit.length * 0.45}` },
    figure,
  );
}

function createTrend(history: Point[]): HTMLElement | undefined {
  const [start] = history[0] ?? [];
  const [end] = history.at(-1) ?? [];
  if (start === undefined || end === undefined || start === end) return undefined;
  const values = history.map(([, value]) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const points = history.map(([time, value]) => {
    const height = high === low ? 0.5 : (value - low) / (high - low);
    return `${(((time - start) / (end - start)) * 100).toFixed(2)},${(80 - height * 75).toFixed(2)}`;
  });
  const since = new Date(start).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  const label = `Trend since ${since}`;
  const trend = createElement('div', { class: 'trend', role: 'img', 'aria-label': label, title: label });
  trend.innerHTML = `<svg viewBox="0 0 100 100" preserveAspectRatio="none"><polygon points="0,100 ${points.join(' ')} 100,100"/><polyline points="${points.join(' ')}"/></svg>`;
  return trend;
}

function createGauge(reading: NumberReading, { fraction, min, max }: NonNullable<NumberReading['gauge']>) {
  const percent = Math.round(Number(fraction) * 1000) / 10;
  const dial = createElement('div', {
    class: 'dial',
    role: 'meter',
    'aria-label': reading.title,
    'aria-valuenow': String(percent),
    'aria-valuetext': `${reading.text} ${reading.unit}, from ${min} to ${max}`,
  });
  const fill =
    percent > 0 ? `<path class="fill" d="${ARC}" pathLength="100" stroke-dasharray="${percent} 200"/>` : '';
  dial.innerHTML = `<svg viewBox="0 0 100 76"><path d="${ARC}"/>${fill}</svg>`;
  const ends = [min, max].map((end) => createElement('span', {}, end));
  dial.append(createFigure(reading), createElement('p', { class: 'ends' }, ...ends));
  return createElement('div', { class: 'gauge' }, dial);
}

function createText({ text, url }: Cell): HTMLElement {
  const content = createElement('bdi', { title: text }, text);
  return url && /^https?:/i.test(url) ? createLink(url, content) : content;
}

function createRows(reading: RowsReading): HTMLElement {
  const { kind, rows, total, title } = reading;
  if (total === 0)
    return createElement('div', { class: 'notice' }, createElement('p', {}, 'The list is empty.'));
  const more = total - rows.length;
  return createElement(
    'div',
    { class: 'rows', role: 'group', 'aria-label': title, tabindex: '0' },
    kind === 'list' ? createList(reading) : createTable(reading),
    more > 0 && createElement('p', { class: 'more', dir: 'auto' }, `and ${more.toLocaleString()} more`),
  );
}

function createList({ rows }: RowsReading): HTMLElement {
  const values = rows.flatMap(({ point, cells }) => (point && cells[1]?.isNumber ? point.y : []));
  const largest = Math.max(...values);
  const hasBars = values.length > 1 && largest > 0 && Math.min(...values) >= 0;
  const items = rows.map(({ cells, point }) => {
    const style = hasBars && point ? `--share: ${((point.y / largest) * 100).toFixed(1)}%` : '';
    return createElement(
      'li',
      { style },
      ...cells.map((cell) =>
        createElement('span', { class: cell.isNumber ? 'numeric' : '' }, createText(cell)),
      ),
    );
  });
  return createElement('ul', { class: hasBars ? 'list bars' : 'list' }, ...items);
}

function createTable({ headings, rows }: RowsReading): HTMLElement {
  const classes = headings.map((_, index) =>
    rows.some(({ cells }) => cells[index]?.isNumber) ? 'numeric' : '',
  );
  const createRow = (tag: 'th' | 'td', cells: Cell[]) =>
    createElement(
      'tr',
      {},
      ...cells.map((cell, index) => createElement(tag, { class: classes[index] ?? '' }, createText(cell))),
    );
  return createElement(
    'table',
    {},
    createElement(
      'thead',
      {},
      createRow(
        'th',
        headings.map((text) => ({ text })),
      ),
    ),
    createElement('tbody', {}, ...rows.map(({ cells }) => createRow('td', cells))),
  );
}
