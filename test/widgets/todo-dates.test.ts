import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseTodo } from '../../catalog-sources/widgets/todo/parse.ts';
import { addUnits, getNextDue } from '../../catalog-sources/widgets/todo/schedule.ts';

/** A Wednesday. */
const TODAY = '2026-06-17';

function summarize(typed, locale = 'en-US') {
  const { text, due, repeat } = parseTodo(typed, TODAY, locale);
  return [text, due, repeat && `${repeat.count} ${repeat.unit}`].filter(Boolean).join(' | ');
}

it.each([
  ['Buy milk tomorrow', 'Buy milk | 2026-06-18'],
  ['Buy milk, Today.', 'Buy milk | 2026-06-17'],
  ['Call Mum tomorrow at 4pm', 'Call Mum at 4pm | 2026-06-18'],
  ['Report by fri', 'Report | 2026-06-19'],
  ['Report Wednesday', 'Report | 2026-06-24'],
  ['Report next Monday', 'Report | 2026-06-22'],
  ['Plan Black Friday on Friday', 'Plan Black Friday | 2026-06-19'],
  ['Meeting Friday next week', 'Meeting | 2026-06-26'],
  ['Bins every Monday starting tomorrow', 'Bins | 2026-06-22 | 1 week'],
  ['Renew in two weeks', 'Renew | 2026-07-01'],
  ['Renew next month', 'Renew | 2026-07-17'],
  ['Taxes due April 15th', 'Taxes | 2027-04-15'],
  ['Party on Fri 25 Dec 2026', 'Party | 2026-12-25'],
  ['Leap 29 Feb', 'Leap | 2028-02-29'],
  ['Ship 2026-07-01', 'Ship | 2026-07-01'],
  ['Ship by 7/8', 'Ship | 2026-07-08'],
  ['Ship by 7/8', 'Ship | 2026-08-07', 'en-GB'],
  ['Milch kaufen übermorgen', 'Milch kaufen | 2026-06-19', 'de-DE'],
  ['Miete am 1. Juli', 'Miete | 2026-07-01', 'de-DE'],
  ['Stretch every day', 'Stretch | 2026-06-17 | 1 day'],
  ['Bins every other Friday', 'Bins | 2026-06-19 | 2 week'],
  ['Standup every weekday starting Saturday', 'Standup | 2026-06-22 | 1 weekday'],
  ['Pay rent every month on the 1st', 'Pay rent | 2026-07-01 | 1 month'],
  ['Insurance 3 March yearly', 'Insurance | 2027-03-03 | 1 year'],
])('reads "%s"', (typed, expected, locale) => expect(summarize(typed, locale)).toBe(expected));

it.each([
  'Tomorrow',
  'Enjoy some sun',
  'Plan for Monday',
  'Notes from last Friday',
  'Watch Black Friday',
  'Lunch on Easter Sunday',
  'Add 1/2',
  'Release 1.2.10',
  'Party 31 June',
  'Water every 0 days',
  'Fix the constructor',
  'Call at 4pm',
])('leaves "%s" as it is', (typed) => expect(summarize(typed)).toBe(typed));

it('never loses the start of the text, and finds only real dates', () => {
  const word = fc.oneof(
    fc.string(),
    fc.nat(40),
    fc.constantFrom('every', 'on', 'the', 'feb', 'days', 'in', '31st'),
  );
  fc.assert(
    fc.property(fc.array(word), (words) => {
      const { text, due = TODAY } = parseTodo(['Task', ...words].join(' '), TODAY, 'en-US');
      expect([text.slice(0, 4), new Date(due).toISOString().slice(0, 10)]).toEqual(['Task', due]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

it.each([
  ['month', '2026-01-31', '2026-02-28', '2026-02-28', '2026-03-31'],
  ['week', '2026-06-01', '2026-06-01', TODAY, '2026-06-22'],
  ['weekday', '2026-06-01', '2026-06-19', TODAY, '2026-06-22'],
  ['year', '2024-02-29', '2027-02-28', TODAY, '2028-02-29'],
])('repeats every %s from %s: due %s and ticked on %s, it moves to %s', (unit, from, due, today, next) => {
  expect(getNextDue({ unit, count: 1, from }, due, today)).toBe(next);
});

it('moves to the first date of the repeat that is after today', () => {
  const units = fc.constantFrom('day', 'week', 'month', 'year');
  fc.assert(
    fc.property(units, fc.integer({ min: 1, max: 5 }), fc.nat(400), (unit, count, age) => {
      const from = addUnits(TODAY, -age, 'day');
      const dates = Array.from({ length: 402 }, (_, step) => addUnits(from, step * count, unit));
      expect(getNextDue({ unit, count, from }, from, TODAY)).toBe(dates.find((day) => day > TODAY));
    }),
    { seed: 1 },
  );
});
