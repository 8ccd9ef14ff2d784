// @vitest-environment happy-dom
import { expect, it } from 'vitest';
import '../../catalog-sources/widgets/calendar/widget.ts';
import '../../catalog-sources/widgets/countdown/widget.ts';
import '../../catalog-sources/widgets/sticky-note/widget.ts';
import { findMatches } from '../../catalog-sources/widgets/todo/matching.ts';
import '../../catalog-sources/widgets/world-clock/widget.ts';
import { start } from './host.ts';

const ITEMS = ['Buttermilk', 'Buy milk', 'Milk the cow', 'Milk', 'Mum’s café', '牛乳を買う'];

it.each([
  ['MILK', ['Milk', 'Milk the cow', 'Buy milk', 'Buttermilk']],
  ['cow mi', ['Milk the cow']],
  ['mums cafe', ['Mum’s café']],
  ['買う', ['牛乳を買う']],
  ['il', []],
  ['*', []],
])('%j matches %j', (query, expected) => {
  expect(findMatches(query, ITEMS, (item) => [item])).toEqual(expected);
});

it('Calendar finds coming events before past ones, and goes to the chosen day', () => {
  const calendar = start('calendar');
  for (const day of ['2026-06-02', '2026-06-25']) {
    calendar.click(`[data-day="${day}"]`);
    calendar.type('.new', 'Dentist');
  }
  const results = calendar.fire('search', 'dent');
  expect(results.map(({ detail }) => detail)).toEqual(['Thu, Jun 25, 2026', 'Tue, Jun 2, 2026']);
  calendar.fire('choose', results[1].id);
  expect(calendar.find('[aria-selected=true]').dataset.day).toBe('2026-06-02');
});

it('Sticky Note offers the matching line, and puts the caret there', () => {
  const note = start('sticky-note');
  note.type('Note', 'Saturday\nWifi is hunter2\nCall Mum');
  const [result] = note.fire('search', 'wifi');
  expect(result).toMatchObject({ title: 'Wifi is hunter2', detail: 'Saturday' });
  note.fire('choose', result.id);
  expect(note.find('Note').selectionStart).toBe(24);
  expect(note.fire('search', 'sunday')).toEqual([]);
});

it('Countdown and World Clock answer with how long and what time it is', () => {
  expect(start('countdown').fire('search', 'new y')).toEqual([
    { title: 'New Year', detail: 'Jan 1, 2027 · in 197 days' },
  ]);
  expect(start('world-clock').fire('search', 'tokyo time')).toEqual([
    { title: 'Tokyo', detail: expect.stringMatching(/^\d+:\d\d\s[AP]M · /) },
  ]);
});
