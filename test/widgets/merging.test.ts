// @vitest-environment happy-dom
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { loadNotes, saveNote } from '../../catalog-sources/apps/notebook/notes.ts';
import { addImported, readBookmarks } from '../../catalog-sources/widgets/bookmarks/list.ts';
import { TodoList } from '../../catalog-sources/widgets/todo/list.ts';
import { openStore } from '../../catalog-sources/widgets/todo/storage.ts';
import { readWeather, saveForecast, savePlace } from '../../catalog-sources/widgets/weather/saved.ts';
import { createData, MINUTE_MS, settle, start } from './host.ts';

const RELEASED = JSON.parse(readFileSync('test/store/samples/collection-1.json', 'utf8'));
for (const slug of Object.keys(RELEASED).filter((name) => name !== 'notebook'))
  await import(`../../catalog-sources/widgets/${slug}/widget.ts`);

const isObject = (value) => value?.constructor === Object;
const toData = (storage) => ({ ...createData(), values: new Map(Object.entries(storage)) });
const mapValues = (record, map) => Object.fromEntries(Object.entries(record).map(([k, v]) => [k, map(v)]));

/** Merges three ways, as sync would: objects by key, and texts by line. Throws where an edit would be lost. */
function merge(base, a, b, path = '') {
  if (isDeepStrictEqual(a, b) || isDeepStrictEqual(base, b)) return a;
  if (isDeepStrictEqual(base, a)) return b;
  if (isObject(a) && isObject(b)) {
    const entries = Object.keys({ ...a, ...b }).map((key) => [
      key,
      merge(base?.[key], a[key], b[key], `${path}/${key}`),
    ]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }
  if (![base, a, b].every((text) => text?.includes?.('\n'))) throw new Error(`Both devices changed ${path}.`);
  return Object.values(merge(...[base, a, b].map((text) => ({ ...text.split('\n') })), path)).join('\n');
}

/** Runs an edit on each of two devices that start from `storage`, and returns a third that has both. */
function editOnTwoDevices(slug, storage, edits, overrides?) {
  const edited = edits.map((edit) => {
    const data = toData(storage);
    const widget = start(slug, data, overrides);
    edit(widget, openStore(widget.ctx));
    widget.stop();
    return Object.fromEntries(data.values);
  });
  const merged = merge(...[storage, ...edited].map((values) => mapValues(values, JSON.parse)));
  return start(slug, toData(mapValues(merged, JSON.stringify)));
}

function prepare(slug, edit) {
  const data = toData(RELEASED[slug].storage);
  const widget = start(slug, data);
  edit(widget);
  widget.stop();
  return Object.fromEntries(data.values);
}

it('To-do keeps a move, a tick and both additions, and does not double a repeat', () => {
  // Additions are ordered by the clock only once it has passed the time of the released sample.
  vi.setSystemTime('2027-06-16T12:00');
  const base = prepare('todo', (list) => {
    for (const text of ['Milk', 'Stretch every day']) list.enter('New to-do', text);
  });
  const list = editOnTwoDevices('todo', base, [
    (a) => {
      a.press('Milk', 'ArrowUp', { altKey: true });
      a.click('Stretch');
      a.enter('New to-do', 'Here');
    },
    (b) => {
      vi.advanceTimersByTime(MINUTE_MS);
      for (const name of ['Water the plants', 'Stretch']) b.click(name);
      b.enter('New to-do', 'There');
    },
  ]);
  expect(list.getTexts('.body')).toEqual([
    'Milk',
    'StretchTomorrow · Every day',
    'Here',
    'There',
    'Water the plants',
  ]);
});

it('To-do can reorder items whatever ranks a merge has left them with', () => {
  const widget = start('todo');
  fc.assert(
    fc.property(fc.array(fc.nat(3), { minLength: 1 }), (ranks) => {
      widget.ctx.storage.clear();
      const store = openStore(widget.ctx);
      for (const [id, rank] of ranks.entries()) store.set(`todo:${id}`, { rank, todo: { id, done: false } });
      const list = new TodoList(store);
      const ids = list.readAll().map(({ id }) => id);
      list.reorder(ids.toReversed());
      expect(list.readAll().map(({ id }) => id)).toEqual(ids.toReversed());
    }),
    { seed: 1 },
  );
});

it('Calendar keeps edits to different lines of a released day, and both additions', () => {
  const base = { 'note:2026-06-17': JSON.stringify({ version: 1, text: 'Dentist\nShop\nGym' }) };
  const calendar = editOnTwoDevices('calendar', base, [
    (a) => {
      a.type('li input', 'Dentist 4pm');
      a.type('.new', 'Lunch 1pm');
    },
    (b) => {
      b.type('li:nth-child(2) input', '');
      b.type('.new', 'Dinner 7pm');
    },
  ]);
  expect(calendar.getTexts('li span')).toEqual(['Gym', 'Lunch', 'Dentist', 'Dinner']);
});

it('Calendar shows a deleted line of a released day again once a backup of that day is restored', () => {
  const backup = { 'note:2026-06-17': JSON.stringify({ version: 1, text: 'Passport\nCall Ann' }) };
  const data = toData(backup);
  const calendar = start('calendar', data);
  calendar.type('li input', '');
  calendar.stop();
  const read = (storage) => start('calendar', toData(storage)).getTexts('li span');
  expect(read(Object.fromEntries(data.values))).toEqual(['Call Ann']);
  expect(read({ ...Object.fromEntries(data.values), ...backup })).toEqual(['Passport', 'Call Ann']);
});

it('Pomodoro keeps the rounds of both devices on one day', () => {
  const { timer: _, ...base } = RELEASED.pomodoro.storage;
  const work = (timer) => {
    vi.advanceTimersByTime(MINUTE_MS);
    timer.click('Start');
    vi.advanceTimersByTime(25 * MINUTE_MS);
  };
  const timer = editOnTwoDevices('pomodoro', base, [work, work]);
  expect(timer.getText('.total')).toBe('75 min today');
  expect(timer.getEmitted('history')[0].id).toBe('pomodoro-1781690400000');
});

it.each(['pomodoro', 'habit-tracker'])('a new %s names its series after its card', (slug) => {
  expect(start(slug).getEmitted('history')[0].id).toBe('odd/card#2');
});

it('Chart keeps the values typed on both devices', () => {
  const type = (value) => (chart) => {
    vi.advanceTimersByTime(MINUTE_MS);
    chart.enter('Add a value', value);
  };
  const chart = editOnTwoDevices('chart', RELEASED.chart.storage, [type('5'), type('6')]);
  const values = ['0', '1', '2'].map((index) => {
    chart.type('My values', index);
    return chart.getText('.reading b');
  });
  expect(values).toEqual(['4', '5', '6']);
});

it.each([
  [
    'the released list',
    RELEASED['world-clock'].storage,
    ['New York', 'Tokyo', 'Sydney', 'Oslo', 'Lima', 'Mumbai'],
  ],
  ['the default cities', {}, ['New York', 'Tokyo', 'Sydney', 'Lima', 'Mumbai']],
])('World Clock keeps a removal and both additions to %s', (_, base, names) => {
  const edits = [
    (a) => {
      a.enter('Add a city', 'Lima');
      a.click('Remove London');
    },
    (b) => b.enter('Add a city', 'Mumbai'),
  ];
  expect(editOnTwoDevices('world-clock', base, edits, { view: 'settings' }).getTexts('li b')).toEqual(names);
});

it('Sticky Note keeps edits to different lines, and the paper', () => {
  const base = prepare('sticky-note', (note) => note.type('Note', 'Milk\n\nEggs'));
  const note = editOnTwoDevices('sticky-note', base, [
    (a) => a.type('Note', 'Oat milk\n\nEggs'),
    (b) => {
      b.type('Note', 'Milk\n\nSix eggs');
      b.click('Blue paper');
    },
  ]);
  expect([note.find('Note').value, note.find('[data-mode]').dataset.paper]).toEqual([
    'Oat milk\n\nSix eggs',
    'Blue',
  ]);
});

it('Weather keeps a new place when a stale device refreshes the old one', () => {
  vi.stubGlobal('fetch', () => new Promise(() => {}));
  const porto = { name: 'Porto', region: 'Portugal', latitude: 41.1, longitude: -8.6 };
  const weather = editOnTwoDevices('weather', RELEASED.weather.storage, [
    (_, store) => savePlace(store, porto),
    (_, store) => saveForecast(store, readWeather(store).place, readWeather(store).forecast),
  ]);
  expect(readWeather(openStore(weather.ctx))).toEqual({ place: porto });
});

it('Bookmarks has a link once when both devices import it', () => {
  const importLinks = (_, store) =>
    addImported(store, [{ url: 'https://example.com/', name: 'A', group: '' }]);
  const widget = editOnTwoDevices('bookmarks', RELEASED.bookmarks.storage, [importLinks, importLinks]);
  expect(readBookmarks(openStore(widget.ctx)).map(({ name }) => name)).toEqual(['Example', 'A']);
});

it.each([
  ['bookmarks', (widget) => widget.fire('input:add', 'example.org')],
  ['calculator', (widget) => widget.type('Sum', '1')],
  ['calendar', (widget) => widget.type('.new', 'Lunch')],
  ['chart', (widget) => widget.enter('Add a value', '1'), (widget) => widget.click('Remove My values')],
  [
    'countdown',
    (widget) => widget.click('Change the countdown'),
    (widget) => widget.enter('Occasion', 'Trip'),
  ],
  ['habit-tracker', (widget) => widget.click('Walk')],
  ['pomodoro', (widget) => widget.click('Start')],
  ['sticky-note', (widget) => widget.fire('input:append', 'Eggs'), (widget) => widget.click('Blue paper')],
  ['todo', (widget) => widget.enter('New to-do', 'Milk'), (widget) => widget.click('Delete Milk')],
  ['unit-converter', (widget) => widget.type('From amount', '2')],
  ['weather', (widget) => savePlace(openStore(widget.ctx), { name: 'Porto' })],
  ['world-clock', (widget) => widget.fire('refresh')],
])('%s leaves the values of a newer version as they are', async (slug, ...edits) => {
  const newer = mapValues(RELEASED[slug].storage, (text) =>
    text.startsWith('{') ? '{"version":9,"shape":"unknown"}' : text,
  );
  const data = toData(newer);
  const widget = start(slug, data);
  for (const edit of edits) edit(widget);
  await settle();
  expect(Object.fromEntries(data.values)).toMatchObject(newer);
});

it('Notebook does not save over a note that a newer version has saved', () => {
  localStorage.setItem('notebook.note.a', '{"version":9}');
  expect(saveNote(localStorage, { id: 'a', title: 'Old', text: '' })).toBe(false);
  expect([loadNotes(localStorage), localStorage.getItem('notebook.note.a')]).toEqual([[], '{"version":9}']);
});
