// @vitest-environment happy-dom
import { readFileSync } from 'node:fs';
import { beforeEach, expect, it, vi } from 'vitest';
import { findMixedContent, findRefusal, looksLocal } from '../../catalog-sources/widgets/web-page/check.ts';
import '../../catalog-sources/widgets/web-page/widget.ts';
import { createData, MINUTE_MS, settle, start } from './host.ts';

const PAGE = 'https://board.example.org/today';

const reply = (status = 200, headers = {}) => new Response(null, { status, headers });
const fail = (code) => Promise.reject(Object.assign(new TypeError(`It failed with ${code}.`), { code }));
const getSources = (widget) =>
  widget.findAll('.frames:not([hidden]) iframe').map(({ dataset }) => dataset.src);

beforeEach(() => {
  vi.stubGlobal('fetch', () => Promise.reject(new TypeError()));
  // The frames stay blank, and happy-dom reports no error for each.
  window.happyDOM.settings.enableIframePageLoading = true;
  vi.spyOn(HTMLIFrameElement.prototype, 'src', 'set').mockImplementation(function (url) {
    this.dataset.src = url;
  });
});

async function startPage(respond, settings = {}, data = createData()) {
  const widget = start('web-page', data, { fetch: vi.fn(async (url, init) => respond(url, init)) });
  widget.set('settings', { url: PAGE, ...settings });
  await settle();
  return widget;
}

it.each([
  [{}, undefined],
  [{ 'X-Frame-Options': 'DENY' }, 'X-Frame-Options'],
  [{ 'X-Frame-Options': 'sameorigin, SAMEORIGIN' }, 'X-Frame-Options'],
  [{ 'X-Frame-Options': 'ALLOWALL' }, undefined],
  [{ 'X-Frame-Options': 'ALLOWALL, other' }, 'X-Frame-Options'],
  [{ 'X-Frame-Options': 'ALLOW-FROM https://example.org' }, undefined],
  [{ 'Content-Security-Policy': "default-src 'self'; Frame-Ancestors 'none'" }, 'does not allow'],
  [{ 'Content-Security-Policy': "img-src *, frame-ancestors *; script-src 'self'" }, 'lists who may'],
  [{ 'Content-Security-Policy': "default-src 'self'; report-uri /frame-ancestors" }, undefined],
  [{ 'Content-Security-Policy-Report-Only': "frame-ancestors 'none'" }, undefined],
  [{ 'Content-Type': 'application/pdf' }, 'is a file'],
])('reads %j as a browser does', (headers, reason) => {
  expect(findRefusal(new Headers(headers), 'example.org')).toEqual(reason && expect.stringMatching(reason));
});

it('knows local hosts and mixed content by their addresses', () => {
  const local = ['nas', 'nas.local.', 'pi.home.arpa', '192.168.1.2:3000', '[fd00::1]'];
  expect(
    [...local, 'example.org', 'local.example.org'].filter((host) => looksLocal(`http://${host}/`)),
  ).toEqual(local);
  const isMixed = (url, desktop = 'https://desk.example.org') => findMixedContent(url, desktop) !== undefined;
  expect([isMixed('http://example.org'), isMixed('http://nas.local:3000'), isMixed(PAGE)]).toEqual([
    true,
    false,
    false,
  ]);
  expect(isMixed('http://example.org', 'http://desk.lan')).toBe(false);
});

it.each([
  ['never ends', () => new Promise(() => {})],
  ['is blocked by CORS', () => fail('cors_blocked')],
  ['has no server', () => fail('server_unreachable')],
  ['meets a bot filter', () => reply(403, { 'X-Frame-Options': 'DENY' })],
  ['needs GET', (_, { method }) => reply(method === 'HEAD' ? 501 : 200)],
])('shows the page when the check %s', async (_, respond) => {
  expect(getSources(await startPage(respond))).toEqual([PAGE]);
});

it('calls a page down only if the browser cannot reach it either', async () => {
  const widget = await startPage(() => fail('request_failed'));
  expect([widget.getText('[role=alert]'), getSources(widget)]).toEqual([
    'It failed with request_failed.',
    [],
  ]);
  vi.stubGlobal('fetch', async () => reply());
  widget.click('Retry');
  await settle();
  expect(getSources(widget)).toEqual([PAGE]);
});

it('explains a refusal, and remembers Show anyway', async () => {
  const data = createData();
  const respond = () => reply(200, { 'X-Frame-Options': 'DENY' });
  const widget = await startPage(respond, {}, data);
  expect(widget.getText('[role=alert]')).toMatch('board.example.org does not allow');
  expect(widget.find('.address a').href).toBe(PAGE);
  widget.click('Show anyway');
  expect([getSources(widget), getSources(await startPage(respond, {}, data))]).toEqual([[PAGE], [PAGE]]);
});

it('checks a private address only on request, until the server has reached it', async () => {
  const data = createData();
  await startPage(() => fail('private_address'), {}, data);
  const again = await startPage(() => reply(), {}, data);
  expect([getSources(again), again.ctx.fetch.mock.calls]).toEqual([[PAGE], []]);

  const local = await startPage(() => reply(), { url: 'http://nas.local/' });
  expect(local.ctx.fetch).not.toHaveBeenCalled();
  local.click('Page not showing?');
  await settle();
  expect(local.getText('[role=alert]')).toMatch('The site answers.');
  local.click('Back');
  local.click('Reload');
  expect([getSources(local), local.ctx.fetch.mock.calls.length]).toEqual([['http://nas.local/'], 2]);
});

it('reloads while in view, and keeps the page when the site goes down', async () => {
  let status = 200;
  const widget = await startPage(() => reply(status), { reload: MINUTE_MS });
  const finishLoading = () => widget.findAll('iframe').at(-1).dispatchEvent(new Event('load'));
  finishLoading();
  const first = widget.find('iframe');
  status = 502;
  await vi.advanceTimersByTimeAsync(MINUTE_MS);
  expect([widget.findAll('iframe'), widget.getText('.stale p')]).toEqual([
    [first],
    expect.stringMatching('502'),
  ]);
  status = 200;
  await vi.advanceTimersByTimeAsync(MINUTE_MS);
  finishLoading();
  expect([getSources(widget), first.isConnected, widget.find('.stale')]).toEqual([[PAGE], false, null]);
  widget.set('visible', false);
  widget.ctx.fetch.mockClear();
  await vi.advanceTimersByTimeAsync(10 * MINUTE_MS);
  expect(widget.ctx.fetch).not.toHaveBeenCalled();
});

it('opens what version 1.0.0 stored', async () => {
  const { settings, storage } = JSON.parse(readFileSync('test/store/samples/widget-web-page-1.json', 'utf8'));
  for (const [key, value] of Object.entries(storage)) {
    const data = { ...createData(), values: new Map([[key, JSON.stringify(value)]]) };
    const widget = await startPage(() => reply(500), settings, data);
    expect(getSources(widget)).toEqual([settings.url]);
    expect(widget.find('.deskshop-web-page').style.getPropertyValue('--zoom')).toBe('0.75');
  }
});
