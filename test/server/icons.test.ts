import { expect, it } from 'vitest';
import { findIconLinks } from '../../src/server/fetch/icon-links.ts';
import { openSource, startFetching } from './fetching.ts';

const PNG = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
const ICO = Buffer.from([0, 0, 1, 0]);

async function start(files) {
  // Like many sites, it answers a missing file with a page.
  const source = await openSource(({ url }, response) =>
    response.end(files[url] ?? '<!doctype html><html><svg></svg>'),
  );
  const { server, call } = await startFetching([source]);
  const readIcon = async (origin = source.origin) =>
    (await call('POST', '/fetch/icon', { origin })).body.dataUrl;
  return { server, source, readIcon };
}

it('prefers the icon that suits a tile, and resolves it as a browser would', () => {
  const html = `<base href="/static/"><!-- <link rel=icon href=commented.png> -->
    <LINK REL="Shortcut Icon" HREF=small.ico><link rel=mask-icon href=mask.svg><link rel=icon href="data:,">
    <link rel=icon href="javascript:1"><link rel=icon sizes=512x512 href=huge.png>
    <link rel=apple-touch-icon href="//cdn.example.org/touch.png?a=1&amp;b=2">`;
  expect(findIconLinks(html, 'https://example.org/app/')).toEqual([
    'https://cdn.example.org/touch.png?a=1&b=2',
    'https://example.org/static/huge.png',
    'https://example.org/static/small.ico',
  ]);
});

it('takes no size from an endless number', () => {
  const html = `<link rel=icon sizes="${'9'.repeat(400_000)} 96x96" href=a.png><link rel=icon sizes=97x97 href=b.png>`;
  expect(findIconLinks(html, 'https://example.org/')[0]).toBe('https://example.org/a.png');
});

it.each([
  [
    'a declared icon',
    { '/': `<link rel=icon href=a.ico>${'x'.repeat(600_000)}`, '/a.ico': PNG },
    'image/png',
  ],
  [
    'favicon.ico for a broken link',
    { '/': '<link rel=icon href=gone.png>', '/favicon.ico': ICO },
    'image/x-icon',
  ],
  ['an inline icon', { '/': '<link rel=icon href="data:image/svg+xml,%3Csvg a=\'é\'/>">' }, 'image/svg+xml'],
  ['nothing in a page that stands in for an icon', {}, undefined],
  ['nothing in a huge icon', { '/favicon.ico': Buffer.concat([PNG, Buffer.alloc(300_000)]) }, undefined],
])('finds %s, and remembers it', async (_, files, type) => {
  const { source, readIcon } = await start(files);
  const icon = await readIcon();
  expect(icon?.match(/^data:(.*);base64,/)[1]).toBe(type);
  const { length } = source.requests;
  expect([await readIcon(), source.requests.length]).toEqual([icon, length]);
});

it('keeps an icon while its site is down, and contacts no private address that is not allowed', async () => {
  const other = await openSource((_, response) => response.end(PNG));
  const { server, source, readIcon } = await start({
    '/': `<link rel=icon href=${other.origin}/a.png>`,
    '/favicon.ico': ICO,
  });
  const icon = await readIcon();
  expect([icon, await readIcon(other.origin), other.requests]).toEqual([
    `data:image/x-icon;base64,${ICO.toString('base64')}`,
    null,
    [],
  ]);
  await source.stop();
  server.clock.advance(8 * 86_400_000);
  expect(await readIcon()).toBe(icon);
});
