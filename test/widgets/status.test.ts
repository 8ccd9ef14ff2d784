// @vitest-environment happy-dom
import { readFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import '../../catalog-sources/widgets/status/widget.ts';
import { mergeValues } from '../../src/sync/merge/value.ts';
import { createData, DAY_MS, MINUTE_MS, settle, start, startPlain } from './host.ts';

const PHOTOS = 'https://photos.example.org/';
const WIKI = 'https://wiki.example.org/';

const reply = (status, ms = 40) =>
  new Response(null, { status, headers: { 'Deskshop-Duration': String(ms) } });
const fail = (code) => Promise.reject(Object.assign(new TypeError(`It failed with ${code}.`), { code }));

async function startStatus(respond, services = [{ url: PHOTOS }], data = createData()) {
  const widget = start('status', data, { fetch: vi.fn(async (url, init) => respond(url, init)) });
  widget.set('settings', { services });
  await settle();
  return widget;
}

const getMethods = ({ ctx }) => ctx.fetch.mock.calls.map(([, { method }]) => method);
const getBars = (widget) => widget.findAll('.bars i').map(({ className }) => className);

it.each([
  [200, undefined, '40 ms'],
  [401, undefined, '40 ms'],
  [403, undefined, '40 ms'],
  [404, undefined, 'Down · 404'],
  [502, undefined, 'Down · 502'],
  [401, 'success', 'Down · 401'],
  [500, 'any', '40 ms'],
])('shows status %i, where %s counts as up, as %s', async (status, upWhen, text) => {
  const widget = await startStatus(() => reply(status), [{ url: PHOTOS, upWhen }]);
  expect(widget.getTexts('.name, .result')).toEqual(['photos.example.org', text]);
  expect(widget.ctx.fetch.mock.calls[0][1]).toMatchObject({ cache: 'no-store', mode: 'no-cors' });
});

it.each([
  ['refuses', () => reply(405)],
  ['does not route', () => reply(404)],
  ['drops', () => fail('request_failed')],
])('asks for one byte with GET where a service %s HEAD, and remembers that', async (_, respondToHead) => {
  const widget = await startStatus((_url, { method }) => (method === 'HEAD' ? respondToHead() : reply(206)));
  await vi.advanceTimersByTimeAsync(MINUTE_MS);
  expect([getMethods(widget), widget.getText('h2')]).toEqual([['HEAD', 'GET', 'GET'], '1 of 1 up']);
  expect(widget.ctx.fetch.mock.lastCall[1].headers).toEqual({ Range: 'bytes=0-0' });
});

it.each(['permission_denied', 'private_address', 'forbidden_address', 'server_unreachable', 'rate_limited'])(
  'does not take %s for down',
  async (code) => {
    const data = createData();
    const widget = await startStatus(() => fail(code), undefined, data);
    expect(widget.getText('[role=alert]')).toBe(`It failed with ${code}.`);
    expect([data.values.size, widget.getEmitted('down')]).toEqual([0, []]);

    const partly = await startStatus(
      (url) => (url === WIKI ? fail(code) : reply(200)),
      [{ url: PHOTOS }, { url: WIKI }],
    );
    expect(partly.getTexts('h2, .note, .result')).toEqual([
      '1 of 2 up',
      '1 not checked',
      '40 ms',
      'Not checked',
    ]);
  },
);

it('keeps the history in view while the device is offline, and says since when', async () => {
  let respond = () => reply(200);
  const widget = await startStatus(() => respond());
  respond = () => fail('request_failed');
  vi.stubGlobal('navigator', { onLine: false });
  await vi.advanceTimersByTimeAsync(60 * MINUTE_MS);
  expect(getBars(widget).slice(-3)).toEqual(['up', 'none', 'none']);
  expect(widget.getTexts('.result, .stale > *')).toEqual([
    'Not checked',
    expect.stringMatching(/^As of 10:00/),
    'This device is offline.',
  ]);
});

it('says that only reachability is known from an opaque reply', async () => {
  const widget = await startStatus(() => ({ status: 0, headers: new Headers() }));
  expect(widget.getTexts('h2, .footer')).toEqual([
    '1 of 1 reachable',
    expect.stringMatching('Reachability only'),
  ]);
});

it('puts what is down first, and sends the count and the times, also along a new wire', async () => {
  const services = [{ url: PHOTOS, name: '<b>Photos</b>' }, { url: WIKI }];
  const widget = await startStatus((url) => (url === WIKI ? fail('timeout') : reply(200, 1250)), services);
  expect(widget.getTexts('.name')).toEqual(['wiki.example.org', '<b>Photos</b>']);
  expect(widget.findAll('.icon').map((icon) => icon.getAttribute('aria-label'))).toEqual(['Down', 'Up']);
  widget.fire('wire', 'down');
  expect(widget.getEmitted('down')).toEqual([1, 1]);
  expect(widget.getEmitted('times')[0].points).toEqual([{ x: '<b>Photos</b>', y: 1250 }]);
});

it('leaves a gap for the time out of view, and shows no old result as current', async () => {
  let respond = () => reply(200);
  const widget = await startStatus(() => respond());
  widget.set('visible', false);
  await vi.advanceTimersByTimeAsync(90 * MINUTE_MS);
  expect([getMethods(widget), vi.getTimerCount()]).toEqual([['HEAD'], 0]);
  respond = () => reply(503);
  widget.set('visible', true);
  expect(widget.getText('.result')).toBe('Checking…');
  await settle();
  respond = () => reply(200);
  await vi.advanceTimersByTimeAsync(MINUTE_MS);
  expect(getBars(widget).slice(-5)).toEqual(['none', 'up', 'none', 'none', 'mixed']);
  expect(widget.getText('.facts p')).toMatch('Checked in 2 of the last 48 half hours, and down in 1.');
});

it('writes once in half an hour, keeps a day, and forgets a removed service', async () => {
  const data = createData();
  const write = vi.spyOn(data.values, 'set');
  const widget = await startStatus(() => reply(200), undefined, data);
  await vi.advanceTimersByTimeAsync(59 * MINUTE_MS);
  expect(write).toHaveBeenCalledTimes(2);
  widget.set('settings', { services: [{ url: WIKI }], interval: 30 * MINUTE_MS });
  await vi.advanceTimersByTimeAsync(2 * DAY_MS);
  expect([...data.values.values()].map((text) => JSON.parse(text).checks.length)).toEqual([48]);
});

it('keeps what two devices saw while they were apart', async () => {
  const data = createData();
  (await startStatus(() => reply(200), undefined, data)).stop();
  const [[key, base]] = data.values;
  await vi.advanceTimersByTimeAsync(30 * MINUTE_MS);
  const texts = [];
  for (const status of [200, 500]) {
    data.values.set(key, base);
    (await startStatus(() => reply(status), undefined, data)).stop();
    texts.push(data.values.get(key));
  }
  const merged = mergeValues(key, { base, local: texts[0], remote: texts[1] }, 'local');
  data.values.set(key, merged.text);
  const widget = await startStatus(() => fail('server_unreachable'), undefined, data);
  expect([merged.hasConflict, getBars(widget).slice(-2)]).toEqual([false, ['up', 'mixed']]);
});

it('asks for addresses on the plain ctx, and again after a mistake', async () => {
  vi.stubGlobal('prompt', vi.fn().mockReturnValueOnce('photos').mockReturnValueOnce(`${PHOTOS} ${WIKI}`));
  vi.stubGlobal('fetch', async (url) => (url === WIKI ? Promise.reject(new TypeError()) : reply(200)));
  const widget = startPlain('status');
  widget.click('Add services');
  await settle();
  expect(prompt.mock.lastCall).toEqual([expect.stringMatching('“photos” is not an address'), 'photos']);
  expect(widget.getTexts('h2, .note')).toEqual(['1 of 2 up', '1 down']);
});

it('opens what version 1.0.0 stored', async () => {
  const { settings, storage } = JSON.parse(readFileSync('test/store/samples/widget-status-1.json', 'utf8'));
  vi.setSystemTime(Date.parse('2026-06-17T10:10Z'));
  const data = createData();
  for (const [key, value] of Object.entries(storage)) data.values.set(key, JSON.stringify(value));
  const widget = await startStatus(() => fail('server_unreachable'), settings.services, data);
  expect([widget.getText('.name'), getBars(widget).slice(-3)]).toEqual(['Photos', ['mixed', 'none', 'up']]);
});
