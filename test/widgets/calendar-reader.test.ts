import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readCalendar } from '../../catalog-sources/widgets/calendar/ics/read.ts';
import { guessZone } from '../../catalog-sources/widgets/calendar/ics/zone-names.ts';
import { OTHER_ZONES } from '../../catalog-sources/widgets/calendar/ics/zone-tables.ts';
import { component, event, ics, list, listStarts, read, summarize } from './calendar-ics.ts';

// Occurrences are on the user's clock. This one is an hour ahead of UTC all year.
process.env.TZ = 'Africa/Lagos';

const CAFE = ics(
  event('UID:1 | SUMMARY:Café\\, «crème» | DTSTART:20260617T090000Z | DTEND:20260617T100000Z'),
);

describe('a file', () => {
  it.each([
    ['with a byte order mark', Buffer.from(`\ufeff${CAFE}`)],
    ['in UTF-16', Buffer.from(`\ufeff${CAFE}`, 'utf16le')],
    ['in big-endian UTF-16 with no mark', Buffer.from(CAFE, 'utf16le').swap16()],
    ['in windows-1252', Buffer.from(CAFE, 'latin1')],
    ['with LF line ends', Buffer.from(CAFE.replaceAll('\r', ''))],
    ['with doubled line ends', Buffer.from(CAFE.replace('Caf', 'C\r\n\taf').replaceAll('\r', '\r\r'))],
    ['in lower case', Buffer.from(CAFE.replace(/^[A-Z]+:(V[A-Z]+)?/gm, (name) => name.toLowerCase()))],
    ['after a script’s warning', Buffer.from(`<b>Notice</b>: Undefined index\n${CAFE}`)],
    ['with one broken character', Buffer.concat([Buffer.from(`${CAFE}X:`), Buffer.from([0xc3])])],
    ['with ISO dates', Buffer.from(CAFE.replace('20260617T090000Z', '2026-06-17T11:00:00+02:00'))],
    [
      'with an alarm',
      Buffer.from(CAFE.replace('UID:1', component('VALARM', 'SUMMARY:Ring | DURATION:PT5M'))),
    ],
  ])('%s is read', (_, bytes) => {
    const calendar = readCalendar(bytes, 'utf-8');
    expect([summarize(calendar), calendar.problems]).toEqual([
      ['Café, «crème»: 2026-06-17 10:00 to 2026-06-17 11:00'],
      [],
    ]);
  });

  it('may be folded anywhere, even inside a character', () => {
    const bytes = Buffer.from(CAFE);
    for (let at = 1; at < bytes.length; at++) {
      if (/[\r\n]/.test(String.fromCharCode(bytes[at - 1]))) continue;
      const folded = Buffer.concat([bytes.subarray(0, at), Buffer.from('\r\n '), bytes.subarray(at)]);
      expect(readCalendar(folded)).toEqual(readCalendar(bytes));
    }
  });

  it('in another encoding is read by the charset that its server names', () => {
    const bytes = Buffer.from(ics(event('SUMMARY:\xc4\xe0 | DTSTART:20260617')), 'latin1');
    expect(readCalendar(bytes, 'windows-1251').entries[0].title).toBe('Да');
  });

  it('may hold several calendars, and is kept as far as it goes', () => {
    const second = ics(event('SUMMARY:B | DTSTART:20260618'), event('SUMMARY:C | DTSTART:20260619'));
    const calendar = readCalendar(Buffer.from(`${CAFE}\ufeff${second.slice(0, -30)}`));
    expect(listStarts(calendar)).toEqual(['2026-06-17 10:00', '2026-06-18']);
    expect(calendar.problems).toEqual(['The calendar is cut short, so events may be missing.']);
  });

  it.each([
    ['<!DOCTYPE html><form>Sign in</form>', 'a web page'],
    ['', 'empty'],
    ['PK\x03\x04', 'a zip file'],
    ['{"error": 1}', 'not in the iCalendar'],
  ])('%j is refused', (text, reason) => {
    expect(() => readCalendar(Buffer.from(text))).toThrow(`This is not a calendar. It is ${reason}`);
  });

  it('reads the same in any order, whenever it was made', () => {
    const make = (uid, stamp) => event(`UID:${uid} | DTSTART:20260617 | DTSTAMP:${stamp}`);
    expect(read(make(1, 20260101), make(2, 20260101))).toEqual(read(make(2, 20260202), make(1, 20260202)));
  });

  it('of any lines is read without an error, and its occurrences are in order', () => {
    const times = fc.constantFrom(
      '20260617',
      '20260329T023000',
      '00010101T000000Z',
      '99991231T235959',
      '2026',
      '',
    );
    const zones = fc.constantFrom(
      '',
      ';TZID=Europe/Berlin',
      ';TZID=constructor',
      ';TZID="',
      ';RANGE=THISANDFUTURE',
    );
    const names = fc.constantFrom('DTSTART', 'DTSTART', 'DTEND', 'EXDATE', 'RDATE', 'RECURRENCE-ID');
    const parts = [
      'INTERVAL=9999999999',
      'COUNT=50',
      'BYSETPOS=-366',
      'BYWEEKNO=53',
      'BYDAY=-53SU',
      'UNTIL=x',
      '=',
    ];
    const lines = fc.oneof(
      {
        weight: 4,
        arbitrary: fc.tuple(names, zones, times).map(([name, zone, time]) => `${name}${zone}:${time}`),
      },
      fc
        .tuple(
          fc.constantFrom('SECONDLY', 'WEEKLY', 'MONTHLY', 'YEARLY'),
          fc.subarray(parts, { maxLength: 2 }),
        )
        .map((rule) => `RRULE:FREQ=${rule.flat().join(';')}`),
      fc.constantFrom('DURATION:P99999W', 'DURATION:-PT1H', 'STATUS:CANCELLED', 'BEGIN:VEVENT', 'END:VALARM'),
      fc.string(),
    );
    fc.assert(
      fc.property(fc.array(fc.array(lines), { maxLength: 3 }), (events) => {
        const occurrences = list(
          read(...events.map((own) => event(['UID:1', ...own].join(' | ')))),
          '2026-06',
          '2026-07',
        );
        expect(
          occurrences.filter(
            ({ start, end }, index) => !(end >= start) || start < occurrences[index - 1]?.start,
          ),
        ).toEqual([]);
      }),
      { seed: 5545, numRuns: 300 },
    );
  });
});

describe('an event', () => {
  it.each([
    ['DTSTART;VALUE=DATE:20260617', '2026-06-17 to 2026-06-18'],
    ['DTSTART:20260617 | DTEND:20260617', '2026-06-17 to 2026-06-18'],
    ['DTSTART:20251230 | DURATION:P1W', '2025-12-30 to 2026-01-06'],
    [
      'DTSTART;TZID=Asia/Tokyo:20260617T000000 | X-MICROSOFT-CDO-ALLDAYEVENT:TRUE',
      '2026-06-17 to 2026-06-18',
    ],
    ['DTSTART:20260617T090000 | DURATION:PT1H30M', '2026-06-17 09:00 to 2026-06-17 10:30'],
    ['DTSTART:20260617T090000 | DTEND:20260616T090000', '2026-06-17 09:00 to 2026-06-17 09:00'],
    ['DTSTART;TZID=Europe/Berlin:20260328T120000 | DURATION:P1D', '2026-03-28 12:00 to 2026-03-29 11:00'],
    ['DTSTART;TZID=Europe/Berlin:20260328T120000 | DURATION:PT24H', '2026-03-28 12:00 to 2026-03-29 12:00'],
    [
      'DTSTART;TZID=Asia/Tokyo:20260617T170000 | DTEND;TZID=America/Denver:20260617T120000',
      '2026-06-17 09:00 to 2026-06-17 19:00',
    ],
  ])('with %s lasts from %s', (lines, expected) => {
    expect(summarize(read(event(lines)))).toEqual([`Event: ${expected}`]);
  });

  it('with no readable start is reported', () => {
    expect(read(event('SUMMARY:A'), event('SUMMARY:B | DTSTART:20260230')).problems).toEqual([
      '“A” is left out, because it has no start.',
      '“B” is left out, because its start, 20260230, cannot be read.',
    ]);
  });

  it('has a link only to the web', () => {
    const getLink = (url) => read(event(`DTSTART:20260617 | URL:${url}`)).entries[0].link;
    expect(['https://example.org/a', 'javascript:alert(1)'].map(getLink)).toEqual([
      'https://example.org/a',
      undefined,
    ]);
  });
});

describe('a series', () => {
  const SERIES = 'UID:1 | SUMMARY:A | DTSTART;TZID=Europe/London:20260601T090000 | RRULE:FREQ=DAILY;COUNT=4';
  const change = (id, lines) => event(`UID:1 | SUMMARY:B | RECURRENCE-ID${id} | ${lines}`);
  const show = (...events) =>
    summarize(read(...events))
      .map((text) => text.replace(/: 2026-06-| to .*/g, ''))
      .join(', ');

  it.each([
    ['EXDATE;TZID=Europe/London:20260601T090000,20260603T090000', 'A02 09:00, A04 09:00'],
    ['EXDATE:20260602T080000Z | EXDATE;VALUE=DATE:20260603 | EXDATE:20260604T090000', 'A01 09:00'],
    ['EXRULE:FREQ=DAILY;INTERVAL=2', 'A02 09:00, A04 09:00'],
    ['RDATE:20260602T080000Z,20260609T120000Z', 'A01 09:00, A02 09:00, A03 09:00, A04 09:00, A09 13:00'],
    ['STATUS:CANCELLED', ''],
  ])('follows %s', (lines, expected) => {
    expect(show(event(`${SERIES} | ${lines}`))).toBe(expected);
  });

  it('takes the length of an added period', () => {
    const calendar = read(event('DTSTART:20250101T090000 | RDATE;VALUE=PERIOD:20251201T090000/P40D'));
    expect(summarize(calendar)).toEqual(['Event: 2025-12-01 09:00 to 2026-01-10 09:00']);
  });

  it('moves and cancels occurrences, in the latest revision, wherever they are in the file', () => {
    const moved = (sequence, time) =>
      change(':20260602T080000Z', `SEQUENCE:${sequence} | DTSTART:202606${time}00Z`);
    const cancelled = change(';TZID=Europe/London:20260603T090000', 'STATUS:CANCELLED');
    expect(show(moved(2, '20T1400'), moved(1, '10T1400'), event(SERIES), cancelled)).toBe(
      'A01 09:00, A04 09:00, B20 15:00',
    );
    expect(show(moved(1, '10T1400'))).toBe('B10 15:00');
  });

  it('drops an earlier revision of itself, but not another event with its UID', () => {
    const other = (lines) => event(`UID:1 | SUMMARY:C | DTSTART:20260610 | ${lines}`);
    expect(show(other('SEQUENCE:1'), event(SERIES))).toBe('C10');
    expect(show(other('SEQUENCE:0'), event(SERIES))).toContain('A04 09:00, C10');
    const showOlder = (day) =>
      show(
        other(`RECURRENCE-ID:202606${day} | RRULE:FREQ=DAILY`),
        event(`${SERIES} | SEQUENCE:1 | EXDATE:20260603`),
      );
    expect(['02', '03', '10'].map((day) => showOlder(day).includes('C'))).toEqual([true, false, false]);
  });

  it('changes or ends from one occurrence on', () => {
    const from = (day, lines) => change(`;RANGE=THISANDFUTURE:202606${day}T080000Z`, lines);
    const later = from('02', 'DTSTART:20260612T100000Z');
    expect(show(event(SERIES), later)).toBe('A01 09:00, B12 11:00, B13 11:00, B14 11:00');
    expect(show(event(SERIES), from('04', 'STATUS:CANCELLED'), later)).toBe(
      'A01 09:00, B12 11:00, B13 11:00',
    );
    expect(listStarts(read(event(SERIES), later), '2026-06-14', '2026-06-15')).toEqual(['2026-06-14 11:00']);
  });

  it.each([';TZID=GMT Standard Time:20260602T000000', ':20260601T230000Z'])(
    'of whole days is changed by %s',
    (id) => {
      const days = event('UID:1 | SUMMARY:A | DTSTART:20260601 | RRULE:FREQ=DAILY;COUNT=2');
      expect(show(days, change(id, 'DTSTART:20260605'))).toBe('A01, B05');
    },
  );
});

describe('a time zone', () => {
  const twice = (zone) => event(`DTSTART${zone}:20260115T090000 | RRULE:FREQ=MONTHLY;INTERVAL=6`);
  const getTimes = (calendar) =>
    listStarts(calendar)
      .map((start) => start.slice(11))
      .join();
  const observance = (name, from, to, rule) =>
    component(
      name,
      `DTSTART:16010101T020000 | TZOFFSETFROM:${from} | TZOFFSETTO:${to} | RRULE:FREQ=YEARLY;${rule}`,
    );
  const defineNewYork = (name) =>
    component(
      'VTIMEZONE',
      [
        `TZID:${name}`,
        observance('STANDARD', '-0400', '-0500', 'BYDAY=1SU;BYMONTH=11'),
        observance('DAYLIGHT', '-0500', '-0400', 'BYDAY=2SU;BYMONTH=3'),
      ].join(' | '),
    );

  it.each([
    ['America/New_York', '15:00,14:00'],
    ['/mozilla.org/20050126_1/America/New_York', '15:00,14:00'],
    ['/freeassociation.sourceforge.net/Tzfile/America/Argentina/Buenos_Aires', '13:00,13:00'],
    ['Eastern Standard Time', '15:00,14:00'],
    ['GMT Standard Time', '10:00,09:00'],
    ['India Standard Time', '04:30,04:30'],
    ['"(UTC+01:00) Amsterdam, Berlin, Bern, Rome, Stockholm, Vienna"', '09:00,08:00'],
    ['(UTC+01:00) Bruxelles, Copenhague, Madrid, Paris', '09:00,08:00'],
    ['"(GMT-05.00) Eastern Time (US & Canada)"', '15:00,14:00'],
    ['"(UTC-07:00) Chihuahua, La Paz, Mazatlan"', '17:00,17:00'],
    ['"Belgrade, Prague"', '09:00,08:00'],
    ['GMT+0530', '04:30,04:30'],
    ['EST', '15:00,14:00'],
    ['tzone://Microsoft/Utc', '10:00,10:00'],
  ])('named %s needs no definition', (name, expected) => {
    const calendar = read(twice(`;TZID=${name}`));
    expect([getTimes(calendar), calendar.problems]).toEqual([expected, []]);
  });

  it('with 10,000 spaces and a line separator in its name is read', () => {
    const calendar = read(twice(`;TZID="(UTC${' '.repeat(10_000)}x\u2028x"`));
    expect(getTimes(calendar)).toBe('10:00,10:00');
  });

  it('is found for every name in the table', () => {
    const names = Object.values(OTHER_ZONES).flatMap((pairs) =>
      pairs.split(',').map((pair) => pair.split('=')[0].trim()),
    );
    expect(names.filter((name) => !guessZone(name).id)).toEqual([]);
  });

  it('follows its definition, unless it has an IANA id', () => {
    const getDefined = (name) =>
      getTimes(read(twice(`;TZID="${name}"`), defineNewYork(name.replace(',', '\\,'))));
    expect(['Custom, 1', 'Tokyo Standard Time', 'Asia/tokyo', 'Asia/Tokyo'].map(getDefined)).toEqual([
      '15:00,14:00',
      '15:00,14:00',
      '15:00,14:00',
      '01:00,01:00',
    ]);
  });

  it.each(['America/New_York', 'Custom'])('%s has a gap and an overlap', (name) => {
    const daily = (day, time) =>
      event(`DTSTART;TZID=${name}:2026${day}T${time}00 | RRULE:FREQ=DAILY;COUNT=3`);
    expect(getTimes(read(defineNewYork('Custom'), daily('0307', '0230'), daily('1031', '0130')))).toBe(
      '08:30,08:30,07:30,06:30,06:30,07:30',
    );
  });

  it('of the whole calendar applies to times that have none', () => {
    expect(getTimes(read(twice('')))).toBe('09:00,09:00');
    expect(getTimes(read('X-WR-TIMEZONE:America/New_York', twice('')))).toBe('15:00,14:00');
  });

  it.each([
    ['Mars/Olympus', '09:00,09:00', 'is not known'],
    ['IST', '09:00,09:00', 'is not known'],
    ['(UTC+02:00) Atlantis', '08:00,08:00', 'may be an hour out'],
  ])('%s is reported', (name, times, problem) => {
    const calendar = read(twice(`;TZID="${name}"`));
    expect([getTimes(calendar), calendar.entries[0].unknownZone]).toEqual([times, name]);
    expect(calendar.problems).toEqual([expect.stringContaining(problem)]);
  });
});
