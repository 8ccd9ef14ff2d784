import { expect, test } from 'vitest';
import { listChanges } from '../../../src/desktop/history/changes.ts';
import { diffTexts } from '../../../src/desktop/history/text-diff.ts';

const toText = (value) => (value === undefined ? null : JSON.stringify(value));

/** Returns each change as `[label, current, restored]`. */
function describeChanges(key, current, restored, { settings = undefined, ...overrides } = {}) {
  const difference = {
    space: 'card',
    key,
    currentText: toText(current),
    text: toText(restored),
    isTruncated: false,
  };
  return listChanges({ ...difference, ...overrides }, settings).map(Object.values);
}

const todo = (fields) => ({
  version: 1,
  rank: 17,
  todo: { id: 17, done: false, createdAt: 1.8e12, ...fields },
});

test('shows the words of a note, without its wrapping', () => {
  expect(describeChanges('note', { version: 1, text: 'Milk' }, { version: 1, text: 'Eggs' })).toEqual([
    ['Note', 'Milk', 'Eggs'],
  ]);
  expect(describeChanges('note', { version: 1, text: '' }, { version: 1, text: 'Eggs' })).toEqual([
    ['Note', '', 'Eggs'],
  ]);
});

test('shows an item that comes back as a whole, and one that changes by its field', () => {
  const key = 'todo:1798164859201921';
  expect(describeChanges(key, undefined, todo({ text: 'Pay rent', done: true, due: '2030-01-31' }))).toEqual([
    ['Todo', '', 'Pay rent · Done · Due: Jan 31, 2030'],
  ]);
  expect(describeChanges(key, todo({ text: 'Pay rent', done: true }), todo({ text: 'Pay rent' }))).toEqual([
    ['Pay rent › Done', 'Yes', 'No'],
  ]);
  expect(describeChanges('rank:17', { version: 1, rank: 1 }, { version: 1, rank: 2 })).toEqual([]);
});

test('matches the items of a list that is JSON inside a string', () => {
  const list = (...items) => JSON.stringify(items.map(([id, title]) => ({ id, title })));
  const changes = describeChanges(
    'localStorage:myTasks',
    list([1, 'One'], [3, 'Three']),
    list([1, 'Uno'], [2, 'Two']),
  );
  expect(changes).toEqual([
    ['My tasks', 'One', 'Uno'],
    ['My tasks', '', 'Two'],
    ['My tasks', 'Three', ''],
  ]);
});

test('notices a repeated item, and a change of order alone', () => {
  expect(describeChanges('laps', [5], [5, 5])).toEqual([['Laps', '', '5']]);
  expect(describeChanges('cities', ['Oslo', 'Lima'], ['Lima', 'Oslo'])).toEqual([
    ['Cities › Order', 'Oslo, Lima', 'Lima, Oslo'],
  ]);
});

test('names a setting and its choices as the form does', () => {
  const options = [
    { value: 'c', label: 'Celsius' },
    { value: 'f', label: 'Fahrenheit' },
  ];
  const settings = { fields: [{ name: 'unit', label: 'Temperature', default: 'c', options }] };
  expect(describeChanges('unit', 'f', undefined, { space: 'settings/v1/card', settings })).toEqual([
    ['Setting: Temperature', 'Fahrenheit', 'Celsius'],
  ]);
});

test('reads files, which are not JSON, and JSON that was cut short', () => {
  expect(
    describeChanges('log/today.txt', undefined, undefined, { space: 'files/v1', text: 'Crème {' }),
  ).toEqual([['File today.txt', '', 'Crème {']]);
  const cut = { text: '{"id":"x1","text":"A long\\nstory caf\\u00', isTruncated: true };
  expect(describeChanges('note', { text: 'Short' }, undefined, cut)).toEqual([
    ['Note', 'Short', 'A long\nstory caf'],
  ]);
});

test('copes with a change of type, odd field names and very deep data', () => {
  expect(describeChanges('value', 42, { city: 'Oslo' })).toEqual([['Value', '42', 'Oslo']]);
  expect(describeChanges('map', {}, { constructor: 'x' })).toEqual([['Map › Constructor', '', 'x']]);
  const text = `${'['.repeat(3000)}1${']'.repeat(3000)}`;
  expect(describeChanges('deep', undefined, undefined, { text })).toEqual([['Deep', '', '…']]);
});

test('marks the words that differ, and shortens what does not', () => {
  expect(diffTexts('Buy milk and bread', 'Buy oat milk and')).toEqual([
    { kind: 'same', text: 'Buy' },
    { kind: 'restored', text: ' oat' },
    { kind: 'same', text: ' milk and' },
    { kind: 'removed', text: ' bread' },
  ]);
  const long = 'word '.repeat(5000);
  const [before, removed, restored] = diffTexts(`${long}old`, `${long}new`);
  expect(before.text).toMatch(/^\[…\]( word){15,20}$/);
  expect([removed.text, restored.text]).toEqual([' old', ' new']);
});

test('compares a long text by line when its changes are far apart', () => {
  const lines = Array.from({ length: 400 }, (_, index) => `This is line ${index}`).join('\n');
  const marked = diffTexts(`First\n${lines}\nLast`, `Start\n${lines}\nEnd`).filter(
    ({ kind }) => kind !== 'same',
  );
  expect(marked.map(({ text }) => text.trim())).toEqual(['First', 'Start', 'Last', 'End']);
});
