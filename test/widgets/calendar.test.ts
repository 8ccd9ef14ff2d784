// @vitest-environment happy-dom
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import {
  addMonths,
  getMonthWeeks,
  getRegionalWeekStart,
} from '../../catalog-sources/widgets/calendar/dates.ts';
import '../../catalog-sources/widgets/calendar/widget.ts';
import { parseTiming } from '../../catalog-sources/widgets/calendar/times.ts';
import { createData, DAY_MS, MINUTE_MS, settle, start, startPlain } from './host.ts';

const getSelectedDay = (calendar) => calendar.find('[aria-selected=true]').dataset.day;

it('lays months out in whole weeks that start on the region’s first day', () => {
  expect(['en-US', 'de-DE', 'ar-EG'].map(getRegionalWeekStart)).toEqual([7, 1, 6]);
  expect(getMonthWeeks('2026-02-10', 7).map(([first]) => first)).toEqual([
    '2026-02-01',
    '2026-02-08',
    '2026-02-15',
    '2026-02-22',
  ]);
  expect(
    getMonthWeeks('2026-03-31', 1)
      .map(([first]) => first)
      .join(),
  ).toMatch(/^2026-02-23,.*,2026-03-30$/);
  expect([addMonths('2028-01-31', 1), addMonths('2026-01-15', -1)]).toEqual(['2028-02-29', '2025-12-15']);
});

it('can be navigated by keyboard', () => {
  const calendar = start('calendar');
  calendar.set('settings', { weekStart: 1 });
  calendar.find('[aria-selected=true]').focus();
  for (const key of ['ArrowRight', 'ArrowDown', 'PageDown', 'Home', 'End']) calendar.press('table', key);
  expect(calendar.getEmitted('date')).toEqual([
    '2026-06-18',
    '2026-06-25',
    '2026-07-25',
    '2026-07-20',
    '2026-07-26',
  ]);
  expect([calendar.getText('.title'), document.activeElement.dataset.day]).toEqual([
    'July 2026',
    '2026-07-26',
  ]);
  calendar.fire('command:today');
  expect(getSelectedDay(calendar)).toBe('2026-06-17');
});

it('stores a day’s event, and shows the next one', async () => {
  const data = createData();
  const other = start('calendar', data);
  const calendar = startPlain('calendar', data);
  calendar.click('[data-day="2026-06-20"]');
  calendar.type('New event on Saturday, June 20, 2026', '<i>Picnic</i>');
  await settle();
  expect(other.getTexts('.next > *')).toEqual(['Jun 20', '<i>Picnic</i>']);
  other.click('.next');
  expect(other.find('input').value).toBe('<i>Picnic</i>');
  other.type('input', '');
  other.click('Today');
  expect([other.find('.next').hidden, getSelectedDay(other)]).toEqual([true, '2026-06-17']);
  expect([...data.values.keys()]).toEqual(['keys']);
});

it('moves to the next day at midnight on the plain ctx', () => {
  vi.setSystemTime(new Date(2026, 5, 17, 23, 50));
  const calendar = startPlain('calendar');
  vi.advanceTimersByTime(9 * MINUTE_MS);
  expect(getSelectedDay(calendar)).toBe('2026-06-17');
  vi.advanceTimersByTime(MINUTE_MS);
  expect([calendar.getText('h2'), calendar.getText('[aria-current=date]'), getSelectedDay(calendar)]).toEqual(
    ['Thursday', '18', '2026-06-18'],
  );
});

function add(calendar, ...texts) {
  for (const text of texts) {
    calendar.type('.new', text);
    calendar.press('.new', 'Enter');
  }
}

it('adds an event for each Enter, sorts them by time, and edits and removes them one by one', () => {
  const data = createData();
  const calendar = startPlain('calendar', data);
  add(calendar, 'Dinner 7pm', '16:30 Dentist', 'Birthday');
  expect(start('calendar', data).getTexts('li > div')).toEqual([
    'Birthday',
    'Dentist4:30 PM',
    'Dinner7:00 PM',
  ]);
  calendar.click('[data-day="2026-06-16"]');
  expect([calendar.findAll('li'), calendar.getText('.next span')]).toEqual([
    [],
    'Birthday · Dentist · Dinner',
  ]);
  calendar.click('.next');
  calendar.type('Event 3 on Wednesday, June 17, 2026', 'Dinner 8pm');
  calendar.type('Event 1 on Wednesday, June 17, 2026', '');
  expect(start('calendar', data).getTexts('li > div')).toEqual(['Dentist4:30 PM', 'Dinner8:00 PM']);
});

it.each([
  ['Dentist 4pm', 'Dentist', '16:00'],
  ['Dentist 4pm - 2 fillings', 'Dentist - 2 fillings', '16:00'],
  ['Deadline midnight', 'Deadline', '24:00'],
  ['16:30 Dentist', 'Dentist', '16:30'],
  ['16:30 - Dentist', 'Dentist', '16:30'],
  ['Call Ana at 9.15 a.m. about the flat', 'Call Ana about the flat', '9:15'],
  ['Lunch at noon', 'Lunch', '12:00'],
  ['Launch 12am', 'Launch', '0:00'],
  ['Dentist 4:30', 'Dentist', '16:30'],
  ['Flight 04:30', 'Flight', '4:30'],
  ['Room 12, 3pm', 'Room 12', '15:00'],
  ['Workshop 9-11am', 'Workshop', '9:00 11:00'],
  ['Brunch 11-1pm', 'Brunch', '11:00 13:00'],
  ['Work from 9am to 5', 'Work', '9:00 17:00'],
  ['Review (14:00–15:30)', 'Review', '14:00 15:30'],
  ['Party 10pm-1am', 'Party', '22:00 25:00'],
  ['Zahnarzt um 16.30 Uhr', 'Zahnarzt', '16:30'],
  ['Dentiste à 16h30', 'Dentiste', '16:30'],
  ...['Buy 4 amps', 'Read 10-12', 'Run 2h', 'Pay 16.30', 'Score 25:10', 'Dinner at 7'].map((text) => [
    text,
    text,
    '',
  ]),
])('reads the time in "%s"', (text, title, times) => {
  const timing = parseTiming(text, true);
  const shown = [timing.start, timing.end]
    .filter((minutes) => minutes !== undefined)
    .map((minutes) => `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}`);
  expect([timing.title, shown.join(' ')]).toEqual([title, times]);
});

it('reads any text as no time, or as a start within the day and a later end', () => {
  const parts = fc.array(
    fc.oneof(fc.nat(25), fc.constantFrom(':30', 'am', 'pm', '-', ' to ', ' ', 'h', 'noon')),
  );
  fc.assert(
    fc.property(parts, fc.boolean(), (words, usesHalves) => {
      const { start: from = 0, end = from + 1 } = parseTiming(words.join(''), usesHalves);
      expect(from >= 0 && from < 1440 && end > from && end <= from + 1440).toBe(true);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it('reminds once with two tabs open, not again after a reload, and again for a new time', async () => {
  const [data, overrides] = [createData(), { notify: vi.fn(async () => {}) }];
  const tabs = [start('calendar', data, overrides), start('calendar', data, overrides)];
  add(tabs[0], 'Dentist 11am', 'Breakfast 8am', 'Birthday');
  await vi.advanceTimersByTimeAsync(55 * MINUTE_MS);
  for (const tab of tabs) tab.stop();
  const reloaded = start('calendar', data, overrides);
  await vi.advanceTimersByTimeAsync(10 * MINUTE_MS);
  reloaded.type('Event 3 on Wednesday, June 17, 2026', 'Dentist 11:10am');
  await vi.advanceTimersByTimeAsync(10 * MINUTE_MS);
  expect(
    overrides.notify.mock.calls.map(([{ title, body }]) => `${title}: ${body}`.replace(/\s/g, ' ')),
  ).toEqual(['Dentist: In 10 minutes, 11:00 AM', 'Dentist: Now, 11:10 AM']);
  // Only the minute's tick is left.
  expect(vi.getTimerCount()).toBe(1);
});

it('tells what was missed during a sleep in one message, as a toast if notifications are refused', async () => {
  const calendar = start('calendar', createData(), { notify: () => Promise.reject(new Error('Denied.')) });
  add(calendar, 'Too old 11am', 'Dentist 4pm', 'Dinner 7pm');
  vi.setSystemTime(Date.now() + DAY_MS + 120 * MINUTE_MS);
  await vi.advanceTimersByTimeAsync(MINUTE_MS);
  expect(calendar.ctx.toast.mock.calls.map(([text]) => text.replace(/\s/g, ' '))).toEqual([
    'While you were away: Dentist, 4:00 PM yesterday · Dinner, 7:00 PM yesterday',
  ]);
});

it('takes over a reminder from a tab that closed before announcing it, unless reminders are off', async () => {
  const data = createData();
  const closed = start('calendar', data);
  add(closed, 'Dentist 11am');
  await vi.advanceTimersByTimeAsync(50 * MINUTE_MS + 1500);
  closed.stop();
  const calendar = start('calendar', data);
  calendar.set('settings', { remind: -1 });
  await vi.advanceTimersByTimeAsync(MINUTE_MS);
  expect([closed.ctx.notify.mock.calls, calendar.ctx.notify.mock.calls]).toEqual([[], []]);
  calendar.set('settings', {});
  await vi.advanceTimersByTimeAsync(MINUTE_MS);
  expect(calendar.ctx.notify).toHaveBeenCalledOnce();
});

it('reminds once when storage is full', async () => {
  const data = createData();
  const calendar = start('calendar', data);
  add(calendar, 'Dentist 10:30am');
  data.full = true;
  await vi.advanceTimersByTimeAsync(40 * MINUTE_MS);
  expect(calendar.ctx.notify).toHaveBeenCalledOnce();
});
