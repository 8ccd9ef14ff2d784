import fc from 'fast-check';
import ICAL from 'ical.js';
import { describe, expect, it } from 'vitest';
import { listOccurrences } from '../../catalog-sources/widgets/calendar/ics/occurrences.ts';
import { event, formatWall, list, listStarts, read } from './calendar-ics.ts';

const DAY_MS = 86_400_000;
const WEEKDAYS = ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'];

const readRule = (start, rule) => read(event(`SUMMARY:Rule | DTSTART:${start} | RRULE:${rule}`));
const toIcsTime = (wall) => new Date(wall).toISOString().replace(/[-:]|\..*/g, '');

it.each([
  ['20260131', 'FREQ=MONTHLY;COUNT=3', '2026-01-31, 2026-03-31, 2026-05-31'],
  ['20240229', 'FREQ=YEARLY;COUNT=2', '2024-02-29, 2028-02-29'],
  ['20260130', 'FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1;COUNT=3', '2026-01-30, 2026-02-27, 2026-03-31'],
  ['20260518', 'FREQ=YEARLY;BYDAY=20MO;COUNT=2', '2026-05-18, 2027-05-17'],
  ['20261231', 'FREQ=YEARLY;BYYEARDAY=-1,60;COUNT=4', '2026-12-31, 2027-03-01, 2027-12-31, 2028-02-29'],
  ['20251229', 'FREQ=YEARLY;BYWEEKNO=1;COUNT=3', '2025-12-29, 2027-01-04, 2028-01-03'],
  ['20251229', 'FREQ=YEARLY;INTERVAL=2;BYWEEKNO=1;BYDAY=MO;COUNT=3', '2025-12-29, 2028-01-03, 2029-12-31'],
  ['20210101', 'FREQ=YEARLY;BYWEEKNO=53;BYDAY=FR;COUNT=2', '2021-01-01, 2027-01-01'],
  ['20270101', 'FREQ=YEARLY;BYWEEKNO=-1;BYDAY=FR;COUNT=2', '2027-01-01, 2027-12-31'],
  ['20260104', 'FREQ=YEARLY;BYWEEKNO=1;BYDAY=SU;WKST=SU;COUNT=2', '2026-01-04, 2027-01-03'],
  ['20260602', 'FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,SU;COUNT=3', '2026-06-02, 2026-06-07, 2026-06-16'],
  ['20260602', 'FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,SU;WKST=SU;COUNT=3', '2026-06-02, 2026-06-14, 2026-06-16'],
  ['20260603', 'FREQ=WEEKLY;BYDAY=MO;COUNT=2', '2026-06-03, 2026-06-08'],
  ['20260615', 'FREQ=YEARLY;BYMONTHDAY=15;COUNT=2', '2026-06-15, 2027-06-15'],
  [
    '20260601',
    'freq=weekly; byday=MO\\, TU;count=-1;BYMONTH=;until=20260608;',
    '2026-06-01, 2026-06-02, 2026-06-08',
  ],
  ['20260601T090000', 'FREQ=DAILY;UNTIL=20260602', '2026-06-01 09:00, 2026-06-02 09:00'],
  ['20260601', 'FREQ=DAILY;UNTIL=20260601T230000Z', '2026-06-01, 2026-06-02'],
  ['20260601', 'FREQ=DAILY;UNTIL=20260603T035959Z', '2026-06-01, 2026-06-02'],
  ['20260601', 'FREQ=DAILY;UNTIL=20260531', ''],
  [
    '20260601T230000',
    'FREQ=HOURLY;INTERVAL=5;BYDAY=MO,WE;COUNT=3',
    '2026-06-01 23:00, 2026-06-03, 2026-06-03 05:00',
  ],
  [
    '20260601T094000',
    'FREQ=MINUTELY;INTERVAL=20;BYHOUR=9;COUNT=3',
    '2026-06-01 09:40, 2026-06-02 09:00, 2026-06-02 09:20',
  ],
  [
    '20260601T090000',
    'FREQ=SECONDLY;INTERVAL=90;COUNT=3',
    '2026-06-01 09:00, 2026-06-01 09:01, 2026-06-01 09:03',
  ],
])('from %s, follows %s', (start, rule, expected) => {
  const calendar = readRule(start, rule);
  expect([listStarts(calendar, '2020', '2031').join(', '), calendar.problems]).toEqual([expected, []]);
});

const some = (values) =>
  fc.uniqueArray(values, { minLength: 1, maxLength: 3 }).map((all) => all.sort((a, b) => a - b));
const between = (min, max) => fc.integer({ min, max });
const signed = (max) => between(-max, max).filter(Boolean);
const weekdays = some(between(0, 6)).map((days) => days.map((day) => WEEKDAYS[day]));
const ordinals = some(fc.tuple(signed(4), fc.constantFrom(...WEEKDAYS)).map((pair) => pair.join('')));
const rule = (frequency, parts = {}) =>
  fc
    .record({ INTERVAL: between(1, 4), WKST: fc.constantFrom('MO', 'SU'), ...parts })
    .map((chosen) =>
      [`FREQ=${frequency}`, ...Object.entries(chosen).map(([name, value]) => `${name}=${value}`)].join(';'),
    );

/** These are the kinds of rule that ical.js follows correctly, and that always have another occurrence. */
const rules = fc.oneof(
  ...['HOURLY', 'DAILY', 'WEEKLY', 'MONTHLY', 'YEARLY'].map((frequency) => rule(frequency)),
  rule('DAILY', { BYDAY: weekdays }),
  rule('DAILY', { BYMONTH: some(between(1, 12)) }),
  rule('DAILY', { BYHOUR: some(between(0, 23)), BYMINUTE: some(between(0, 59)) }),
  rule('WEEKLY', { BYDAY: weekdays }),
  rule('MONTHLY', { BYDAY: fc.oneof(weekdays, ordinals) }),
  rule('MONTHLY', { BYMONTHDAY: some(signed(28)) }),
  rule('MONTHLY', { BYDAY: weekdays, BYSETPOS: signed(4) }),
  rule('YEARLY', { BYMONTH: some(between(1, 12)), BYDAY: fc.oneof(weekdays, ordinals) }),
  rule('YEARLY', { BYMONTH: some(between(1, 12)), BYMONTHDAY: some(between(1, 28)) }),
  rule('YEARLY', { BYYEARDAY: some(signed(365)) }),
);
const starts = fc
  .tuple(between(1995, 2030), between(0, 11), between(1, 28), between(0, 23), between(0, 59))
  .map((parts) => Date.UTC(...parts));

function expandWithOracle(text, start, count) {
  const first = ICAL.Time.fromJSDate(new Date(start), true);
  const iterator = ICAL.Recur.fromString(text).iterator(first);
  return Array.from({ length: count }, () => iterator.next().toUnixTime() * 1000);
}

it('agrees with ical.js, by COUNT, by UNTIL, and in a range that begins anywhere', () => {
  fc.assert(
    fc.property(rules, starts, between(1, 12), (text, near, skipped) => {
      // A start that does not fit its rule is undefined in the standard, so the series starts at one that does.
      const start = expandWithOracle(text, near, 3)[2];
      const expected = expandWithOracle(text, start, 14).map(formatWall);
      const last = expandWithOracle(text, start, 14)[13];
      const expand = (end, ...range) => listStarts(readRule(toIcsTime(start), text + end), ...range);
      expect(expand(';COUNT=14', '1990', '2200')).toEqual(expected);
      expect(expand(`;UNTIL=${toIcsTime(last)}`, '1990', '2200')).toEqual(expected);
      const from = `${expected[skipped].padEnd(16, ' 00:00')}Z`;
      expect(expand('', from, new Date(last + 1).toISOString())).toEqual(expected.slice(skipped));
    }),
    { seed: 5545, numRuns: 300 },
  );
});

describe('a runaway rule', () => {
  const OTHER = event('SUMMARY:Other | DTSTART:20200610T090000 | RRULE:FREQ=YEARLY');
  const listJune = (calendar) => list(calendar, '2026-06', '2026-07').map(({ details }) => details.title);
  const range = (count) => Array.from({ length: count }, (_, index) => index).join();

  it.each([
    ['FREQ=SECONDLY', 'repeats it more than 100 times a day'],
    ['FREQ=MINUTELY;COUNT=999999999', 'repeats it more than 100 times a day'],
    [
      `FREQ=DAILY;BYHOUR=${range(24)};BYMINUTE=${range(60)};BYSECOND=${range(60)}`,
      'takes too long to work out',
    ],
    ['FREQ=SECONDLY;INTERVAL=2;BYSECOND=1', 'takes too long to work out'],
    ['FREQ=FORTNIGHTLY', 'has FREQ=FORTNIGHTLY, which cannot be read'],
    ['FREQ=MONTHLY;BYMONTHDAY=32', 'has BYMONTHDAY=32, which cannot be read'],
    ['RSCALE=HEBREW;FREQ=YEARLY', 'has RSCALE=HEBREW, which cannot be read'],
  ])('is refused, and its event is shown once: %#', (text, reason) => {
    const calendar = read(event(`SUMMARY:Bad | DTSTART:20260601T090000 | RRULE:${text}`), OTHER);
    expect(calendar.problems).toEqual([`“Bad” is shown only once, because its rule ${reason}.`]);
    expect(listJune(calendar)).toEqual(['Bad', 'Other']);
  });

  it.each(['YEARLY', 'DAILY', 'SECONDLY', 'YEARLY;COUNT=5'])(
    'for 30 February has no occurrence: %s',
    (text) => {
      const calendar = readRule('20200101T090000', `FREQ=${text};BYMONTH=2;BYMONTHDAY=30`);
      expect(listStarts(calendar, '2020', '2023')).toEqual(['2020-01-01 09:00']);
    },
  );

  it('that began in the year 1 is followed without counting from there', () => {
    const calendar = readRule('00010101T090000', 'FREQ=DAILY;INTERVAL=7');
    expect(listStarts(calendar, '2026-06-01', '2026-06-10')).toEqual([
      '2026-06-01 09:00',
      '2026-06-08 09:00',
    ]);
    expect(readRule('00010101', 'FREQ=DAILY;COUNT=999999').problems[0]).toContain('takes too long');
  });

  it('among hundreds leaves the ordinary events showing, and is named', () => {
    const repeat = (lines) =>
      Array.from({ length: 300 }, (_, index) => event(`UID:${lines}${index} | SUMMARY:Bad | ${lines}`));
    const calendar = read(
      ...repeat('DTSTART:20190101T000000 | RRULE:FREQ=MINUTELY;INTERVAL=15'),
      ...repeat('DTSTART:10000101T000000 | DURATION:P900000D | RRULE:FREQ=DAILY'),
      OTHER,
    );
    const from = Date.UTC(2026, 5);
    const { occurrences, skipped } = listOccurrences(calendar, from, from + 30 * DAY_MS);
    expect(occurrences.some(({ details }) => details.title === 'Other')).toBe(true);
    expect(occurrences.length).toBeLessThanOrEqual(20_000);
    expect(skipped.length).toBeGreaterThan(590);
  });
});
