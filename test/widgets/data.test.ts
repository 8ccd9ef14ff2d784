// @vitest-environment happy-dom
import { readFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { parseSeries } from '../../catalog-sources/widgets/chart/series.ts';
import '../../catalog-sources/widgets/data/widget.ts';
import { createData, MINUTE_MS, settle, start, startPlain } from './host.ts';

const API = 'https://api.example.org/stats';

const fail = () => Promise.reject(new TypeError('The server is away.'));

async function startData(respond, data = createData(), { view = 'card', ...settings } = {}) {
  const fetch = vi.fn(async () => {
    const reply = await respond();
    return reply instanceof Response ? reply : new Response(JSON.stringify(reply));
  });
  const widget = start('data', data, { fetch, view });
  widget.set('settings', { url: API, ...settings });
  await settle();
  return widget;
}

function push(data, value) {
  data.values.set('value', JSON.stringify(value));
  for (const watcher of data.watchers) watcher('value');
}

const getItem = (editor, text) =>
  editor.findAll('[role=treeitem]').find(({ textContent }) => textContent.startsWith(text));

it('goes from loading to a guess, to stale, and back', async () => {
  let respond = () => new Promise(() => {});
  const card = await startData(() => respond());
  expect(card.getText('[role=status]')).toBe('Loading…');
  respond = () => new Response('<html><form>Sign in</form>');
  card.fire('refresh');
  await settle();
  expect(card.getText('[role=alert]')).toMatch('api.example.org sent a web page instead of JSON');
  respond = () => ({ visitors: 12 });
  card.click('Retry');
  await settle();
  expect(card.getTexts('h2, .figure')).toEqual(['Visitors', '12']);

  respond = () => new Response('{"visitors": 12}', { headers: { 'Deskshop-Stale': 'It is down.' } });
  await vi.advanceTimersByTimeAsync(5 * MINUTE_MS);
  expect(card.getTexts('.figure, .stale p')).toEqual(['12', 'It is down.']);
  respond = () => new Response('', { status: 401 });
  await vi.advanceTimersByTimeAsync(5 * MINUTE_MS);
  expect(card.getTexts('.figure, .stale p')).toEqual(['12', expect.stringMatching('It needs a credential')]);
  expect(card.getEmitted('value')).toEqual([12]);
});

it('starts with its last reading when the network is away, but not with that of another address', async () => {
  const data = createData();
  (await startData(() => ({ visitors: 12 }), data)).stop();
  await vi.advanceTimersByTimeAsync(60 * MINUTE_MS);
  const card = await startData(fail, data);
  expect(card.getTexts('.figure, .stale summary')).toEqual(['12', expect.stringMatching(/^As of 10:00/)]);
  card.set('settings', { url: `${API}/other` });
  await settle();
  expect(card.getText('[role=alert]')).toBe('The server is away.');
});

it('shows what the editor picks by keyboard, and an error once that field has gone', async () => {
  const data = createData();
  let json = { visitors: 12, disk: { used: '30', total: 120 } };
  const card = await startData(() => json, data);
  const editor = await startData(() => json, data, { view: 'fullscreen' });
  getItem(editor, 'visitors').focus();
  for (const key of ['ArrowDown', 'ArrowRight', 'ArrowRight', 'Enter'])
    editor.press('[role=treeitem]:focus', key);
  editor.click('[value=gauge]');
  editor.type('Maximum from', 'disk › total');
  editor.type('Unit', 'GB');
  await settle();
  expect(card.getTexts('h2, .figure, .ends span')).toEqual(['Disk · Used', '30GB', '0', '120']);
  expect(card.find('[role=meter]').getAttribute('aria-valuenow')).toBe('25');

  json = { visitors: 12, disk: { total: 120 } };
  await vi.advanceTimersByTimeAsync(5 * MINUTE_MS);
  card.fire('wire', 'value');
  expect(card.getText('[role=alert]')).toBe('“disk › used” is not in the reply.');
  expect(card.getEmitted('value')).toEqual([12, 30]);
  editor.click('Start over');
  await settle();
  expect(card.getText('.figure')).toBe('12');
});

it('shows pushed values, whatever their `version`, and sends their history along a new wire', async () => {
  const data = createData();
  const card = start('data', data);
  for (const value of [0, 7, 7, 9]) push(data, { version: 5, value });
  card.ctx.ports.emit.mockClear();
  for (const output of ['value', 'series']) card.fire('wire', output);
  expect([card.getText('.figure'), card.getEmitted('value')]).toEqual(['9', [9]]);
  expect(parseSeries(card.getEmitted('series')[0]).points.map(({ y }) => y)).toEqual([0, 7, 9]);

  // A later start is not another push.
  await vi.advanceTimersByTimeAsync(120 * MINUTE_MS);
  expect(start('data', data).getEmitted('series')[0].points.length).toBe(3);

  push(data, [
    { name: '<img src=x>', count: 3, link: 'javascript:alert(1)' },
    { name: 'https://example.org/', count: 4 },
  ]);
  expect(card.getEmitted('series').at(-1).points[0]).toEqual({ x: '<img src=x>', y: 3 });
  expect(card.findAll('img, a').map(({ href }) => href)).toEqual(['https://example.org/']);
  expect(start('data', data, { view: 'fullscreen' }).getText('code')).toMatch(
    '/api/v1/data/data/value?card=odd%2Fcard%232',
  );
});

it('bounds its history, and writes nothing for a number that stays the same', async () => {
  const data = createData();
  let count = 0;
  let step = 1;
  const card = await startData(() => (count += step), data, { interval: MINUTE_MS });
  await vi.advanceTimersByTimeAsync(210 * MINUTE_MS);
  expect(card.getEmitted('series').at(-1).points.length).toBe(200);
  step = 0;
  const write = vi.spyOn(data.values, 'set');
  await vi.advanceTimersByTimeAsync(30 * MINUTE_MS);
  expect(write).not.toHaveBeenCalled();
});

it('reads an API on the plain ctx', async () => {
  vi.stubGlobal('prompt', () => API);
  vi.stubGlobal('fetch', async () => new Response('42'));
  const card = startPlain('data');
  card.click('Connect an API');
  await settle();
  expect(card.getText('.figure')).toBe('42');
});

it('opens what version 1.0.0 stored', async () => {
  const { settings, storage } = JSON.parse(readFileSync('test/store/samples/widget-data-1.json', 'utf8'));
  const data = createData();
  for (const [key, value] of Object.entries(storage)) data.values.set(key, JSON.stringify(value));
  expect((await startData(fail, data, settings)).getTexts('h2, .figure')).toEqual(['Backup disk', '1.5TB']);
  vi.setSystemTime(Date.parse('2026-06-18T10:00Z'));
  const card = await startData(() => ({ disks: [{ name: 'sdb', used: 2e12, total: 4e12 }] }), data, settings);
  expect(card.getEmitted('series')[0].points.map(({ y }) => y)).toEqual([1.4e12, 1.5e12, 2e12]);
  expect(card.find('[role=meter]').getAttribute('aria-valuenow')).toBe('50');
});
