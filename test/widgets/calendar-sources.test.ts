// @vitest-environment happy-dom
import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import '../../catalog-sources/widgets/calendar/widget.ts';
import { event, ics } from './calendar-ics.ts';
import { createData, DAY_MS, MINUTE_MS, START_MS, settle, start, startPlain } from './host.ts';

const WORK = 'https://example.org/work.ics';
const PLANNING =
  'UID:1 | SUMMARY:<b>Planning</b> | LOCATION:Room 2 | DTSTART:20260603T143000 | RRULE:FREQ=WEEKLY';
const work = (...events) => ics('X-WR-CALNAME:Work', ...events.map(event));

/** Compression runs outside the fake clock, so tests wait for its results without moving that clock. */
const { setTimeout: realSetTimeout } = globalThis;
async function waitFor(isDone) {
  while (!isDone()) await new Promise((resolve) => realSetTimeout(resolve, 2));
}
const waitForReplies = (calendar) => waitFor(() => !calendar.getText('.sources').includes('Loading…'));
const getRows = (calendar) => calendar.getTexts('li').map((text) => text.replace(/\s/g, ' '));
const listKeys = (data) => [...data.values.keys()].map((key) => key.split(':')[0]).sort();

async function subscribe(reply, calendars = [{ url: WORK }], data = createData()) {
  const fetch = vi.fn(async (url) => {
    const body = reply(url);
    return typeof body === 'string' ? new Response(body) : body;
  });
  const settings = { calendars };
  const calendar = start('calendar', data, {
    fetch,
    settings: { get: () => settings, onChange() {}, open: vi.fn() },
  });
  await waitForReplies(calendar);
  return Object.assign(calendar, { settings });
}

async function tick(calendar, minutes) {
  vi.setSystemTime(Date.now() + (minutes - 1) * MINUTE_MS);
  await vi.advanceTimersByTimeAsync(MINUTE_MS);
  await waitForReplies(calendar);
}

function goOffline() {
  throw new TypeError('The network is away.');
}

describe('a subscription', () => {
  it('shows its events as text among the user’s own, with a dot for each calendar', async () => {
    const calendar = await subscribe(
      (url) =>
        url === WORK ? work(PLANNING) : work('SUMMARY:Fair | DTSTART:20260617 | DTEND:20260625', PLANNING),
      [
        { url: WORK },
        { url: 'webcal://example.net/town', name: 'Town', color: 'blue', login: 'placeholder' },
      ],
    );
    calendar.type('.new', 'Lunch 1pm');
    calendar.press('.new', 'Enter');
    expect(getRows(calendar)).toEqual(['Fair Town', 'Lunch1:00 PM', '<b>Planning</b>2:30 PM Room 2 · Work']);
    expect(calendar.findAll('li input').map((input) => input.getAttribute('aria-label'))).toEqual([
      'Event 1 on Wednesday, June 17, 2026',
    ]);
    expect(
      calendar.findAll('[data-day="2026-06-24"] i').map(({ style }) => style.getPropertyValue('--hue')),
    ).toEqual(['150', '255']);
    expect(calendar.ctx.fetch.mock.calls.map(([url, { headers }]) => [url, headers.Authorization])).toEqual([
      [WORK, undefined],
      ['https://example.net/town', 'Basic placeholder'],
    ]);
  });

  it('spreads an event over its days, and marks a time in an unknown zone', async () => {
    const calendar = await subscribe(() =>
      work(
        'SUMMARY:Trip | DTSTART:20260629T180000 | DTEND:20260701T090000',
        'SUMMARY:Call | DTSTART;TZID=Moon:20260702T090000',
      ),
    );
    const rows = ['06-29', '06-30', '07-01', '07-02'].flatMap((day) => {
      calendar.click(`[data-day="2026-${day}"]`);
      return getRows(calendar);
    });
    expect(rows).toEqual([
      'Trip6:00 PM From 6:00 PM · Work',
      'Trip Work',
      'TripUntil 9:00 AM Work',
      'Call9:00 AM (Moon) Work',
    ]);
    calendar.click('Calendars, with problems');
    expect(calendar.getText('.source .stale:last-child')).toContain('“Moon” is not known');
  });

  it('is fetched every 15 minutes while in view, and stored only when it changes', async () => {
    const data = createData();
    let body = work(PLANNING);
    const calendar = await subscribe(() => body, undefined, data);
    const saved = [...data.values];
    await tick(calendar, 14);
    expect(calendar.ctx.fetch).toHaveBeenCalledTimes(1);
    await tick(calendar, 1);
    expect([calendar.ctx.fetch.mock.calls.length, [...data.values]]).toEqual([2, saved]);

    body = work('SUMMARY:New | DTSTART:20260617');
    vi.setSystemTime(Date.now() + 20 * MINUTE_MS);
    calendar.set('visible', false);
    await settle();
    expect(calendar.ctx.fetch).toHaveBeenCalledTimes(2);
    calendar.set('visible', true);
    await waitForReplies(calendar);
    expect(getRows(calendar)).toEqual(['New Work']);
    expect([...data.values]).not.toEqual(saved);

    calendar.settings.calendars = [];
    await tick(calendar, 1);
    expect([getRows(calendar), listKeys(data)]).toEqual([[], []]);
  });

  it.each([
    ['The network is away.', goOffline],
    ['It is a web page', () => '<html><form>Sign in'],
    ['refused access (401)', () => new Response('', { status: 401 })],
    [
      'It is down.',
      () =>
        new Response(work(), { headers: { 'Deskshop-Stale': 'It is down.', 'Deskshop-Fetched-At': '1' } }),
    ],
  ])('keeps its last events, and says why: %s', async (reason, reply) => {
    const data = createData();
    (await subscribe(() => work(PLANNING), undefined, data)).stop();
    vi.setSystemTime(START_MS + 60 * MINUTE_MS);
    const calendar = await subscribe(reply, undefined, data);
    expect([getRows(calendar).length, calendar.getText('.status')]).toEqual([1, 'As of 10:00 AM']);
    expect(calendar.getText('.source')).toContain(reason);
  });

  it('that fails hides no other, and can be retried', async () => {
    let getOther = goOffline;
    const calendar = await subscribe(
      (url) => (url === WORK ? work(PLANNING) : getOther()),
      [{ url: WORK }, { url: 'https://example.net/a' }],
    );
    expect(getRows(calendar)).toHaveLength(1);
    calendar.click('Cannot load example.net');
    expect(calendar.getText('.source .error')).toBe('The network is away.');
    getOther = () => ics(event('SUMMARY:Fair | DTSTART:20260617'));
    calendar.click('Retry');
    await waitForReplies(calendar);
    expect([getRows(calendar).length, calendar.find('.status').hidden]).toEqual([2, true]);
  });

  it('still shows when storage is full', async () => {
    const calendar = await subscribe(() => work(PLANNING), undefined, { ...createData(), full: true });
    expect([getRows(calendar).length, calendar.getText('.source')]).toEqual([
      1,
      expect.stringContaining('no room'),
    ]);
  });

  it('is searched by title and place, with a series’ next or last occurrence', async () => {
    const calendar = await subscribe(() =>
      work(
        'SUMMARY:Old | LOCATION:Room 1 | DTSTART:20100104 | RRULE:FREQ=WEEKLY;COUNT=300',
        PLANNING.replace('0603', '0604'),
      ),
    );
    const results = calendar.fire('search', 'room');
    expect(results.map(({ detail }) => detail.replace(/\s/g, ' '))).toEqual([
      'Thu, Jun 18, 2026 · 2:30 PM · Work',
      'Mon, Sep 28, 2015 · Work',
    ]);
    calendar.fire('choose', results[1].id);
    expect(getRows(calendar)).toEqual(['Old Room 1 · Work']);
  });

  it('reminds once of each occurrence, but not of those that were missed, or if it is set not to', async () => {
    const data = createData();
    const daily = (title, time) =>
      `SUMMARY:${title} | LOCATION:Hall | DTSTART:20260601T${time}00 | RRULE:FREQ=DAILY`;
    const calendar = await subscribe(
      (url) =>
        url === WORK ? work(daily('Standup', '1015'), daily('Early', '0700')) : work(daily('Quiet', '1015')),
      [{ url: WORK }, { url: 'https://example.net/a', remind: false }],
      data,
    );
    await vi.advanceTimersByTimeAsync(20 * MINUTE_MS);
    vi.setSystemTime(START_MS + 2 * DAY_MS);
    await vi.advanceTimersByTimeAsync(20 * MINUTE_MS);
    const reminder = [{ title: 'Standup', body: expect.stringMatching(/^In 10 minutes, 10:15.AM, Hall$/) }];
    expect(calendar.ctx.notify.mock.calls).toEqual([reminder, reminder]);
    expect(listKeys(data).filter((key) => key === 'reminded')).toHaveLength(1);
  });
});

describe('an imported file', () => {
  async function importText(calendar, name, text) {
    const input = calendar.find('[type=file]');
    Object.defineProperty(input, 'files', { value: [new File([text], name)], configurable: true });
    await input.onchange();
    return calendar.getText('.outcome span');
  }
  const day = (uid, title) => event(`UID:${uid} | SUMMARY:${title} | DTSTART:20260617`);
  const getTitles = (calendar) => calendar.getTexts('summary').sort();

  it('is added once, is updated by a later one, and can be removed and put back', async () => {
    const data = createData();
    const other = start('calendar', data);
    const calendar = startPlain('calendar', data);
    const term = ics(day(1, 'Play'), day(2, 'Trip'));
    expect(await importText(calendar, 'Term.ics', term)).toBe('Imported 2 events.');
    expect(await importText(calendar, 'Copy.ics', term)).toBe('“Term” was here already.');
    expect(await importText(calendar, 'Term (1).ics', ics(day(2, 'Outing')))).toBe('Updated 1 event.');
    expect(await importText(calendar, 'Bins.ics', ics(day(1, 'Paper')))).toBe('Imported 1 event.');
    expect(getTitles(calendar)).toEqual(['Outing', 'Paper', 'Play']);
    await waitFor(() => getTitles(other).join() === 'Outing,Paper,Play');

    calendar.click('Calendars');
    calendar.click('Remove Term');
    await waitFor(() => getTitles(calendar).join() === 'Paper');
    expect(listKeys(data)).toEqual(['import', 'keys']);
    calendar.click('Undo');
    await waitFor(() => getTitles(calendar).length === 3);
  });

  it.each([
    ['Hello', false, 'This is not a calendar. It is not in the iCalendar (.ics) format.'],
    [ics('VERSION:2.0'), false, 'This calendar has no events.'],
    [ics(day(1, 'Play')), true, 'Storage is full.'],
  ])('says why it was refused: %#', async (text, full, reason) => {
    const calendar = start('calendar', { ...createData(), full });
    expect(await importText(calendar, 'a.ics', text)).toBe(`Nothing was imported. ${reason}`);
  });

  it('that is damaged in storage is named', async () => {
    const data = createData();
    data.values.set('import:a', '{"version":1,"data":"AAAA"}');
    const calendar = start('calendar', data);
    await waitFor(() => !calendar.find('.status').hidden);
    expect(calendar.getText('.source .error')).toContain('damaged');
  });
});

it('opens what version 1.3.0 saved, and rewrites none of it', async () => {
  const { settings, storage } = JSON.parse(readFileSync('test/store/samples/widget-calendar-1.json', 'utf8'));
  const entries = Object.entries(storage).map(([key, value]) => [key, JSON.stringify(value)]);
  const data = { ...createData(), values: new Map(entries) };
  const calendar = await subscribe(goOffline, settings.calendars, data);
  await waitFor(() => calendar.findAll('.source').length === 2);
  const busyDays = calendar.findAll('.busy').map(({ dataset }) => dataset.day.slice(8));
  expect(busyDays.join()).toBe('03,05,16,17,18,24');
  expect(calendar.getTexts('summary span')).toEqual(['Book fair', 'Planning']);
  expect([...data.values]).toEqual(entries);
});
