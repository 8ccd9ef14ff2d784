import { signal } from '@preact/signals';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createCatalogs } from '../../../src/catalog/catalogs.ts';
import { assertMatchesRow, downloadBundle } from '../../../src/catalog/download.ts';
import { parseCatalog } from '../../../src/catalog/format.ts';
import { createUrlResolver } from '../../../src/catalog/urls.ts';
import { withServerOffers } from '../../../src/installer/catalogs/server-offers.ts';
import { openTab } from '../../store/browser.ts';
import { startTestServer } from '../harness.ts';
import { createZip } from './bundles.ts';

const DESKTOP = {
  version: 1,
  pages: [
    { name: 'Team\0', cards: [{ slug: 'rota', wide: { position: { x: 8, y: 16, fromRight: true } } }] },
  ],
  bundles: [
    { slug: 'rota', name: 'Rota', source: 'offers' },
    { slug: 'weather', name: 'Weather', source: 'shop' },
  ],
  appearance: { theme: 'dark' },
};

async function start(options?) {
  const server = await startTestServer(options);
  const admin = await server.addUser('ada', 'admin');
  const member = await server.addUser('max');
  const asAdmin = (method, path, body?) => server.request(method, path, { token: admin.token, body });
  const asMember = (path) => server.request('GET', path, { token: member.token });
  const offer = async (zip) => server.request('POST', '/offers', { token: admin.token, rawBody: await zip });
  const readCatalog = async () => parseCatalog((await asMember('/offers/registry.json')).bytes);
  // A page would send its cookie.
  const { fetch } = globalThis;
  const headers = { authorization: `Bearer ${member.token}` };
  const fetchSpy = vi.fn((url, init) => fetch(url, { ...init, headers }));
  vi.stubGlobal('fetch', fetchSpy);
  const url = `${server.url}api/v1/offers/registry.json`;
  return { server, admin, asAdmin, asMember, offer, readCatalog, url, fetchSpy };
}

test("a member installs an offer from an ordinary catalog, after its administrator's account is gone", async () => {
  const { server, admin, offer, readCatalog, url } = await start();
  const manifest = { name: '<b>Rota</b>', description: 'Who is on call', network: ['https://example.com'] };
  expect((await offer(createZip('rota', manifest))).status).toBe(204);
  await server.request('DELETE', `/users/${admin.id}`, { token: server.ownerToken });

  const catalog = await readCatalog();
  expect(catalog).toMatchObject({ problems: [], bundles: [{ slug: 'rota', version: '1.0.0', ...manifest }] });
  const tab = await openTab();
  const record = await tab.install(await downloadBundle(catalog.bundles[0], createUrlResolver(catalog, url)));
  assertMatchesRow(record.manifest, catalog.bundles[0]);
  const { offers } = (await server.request('GET', '/offers', { token: server.ownerToken })).body;
  expect(offers).toMatchObject([{ slug: 'rota', hash: record.hash, isInStartingDesktop: false }]);
});

test('an offer is replaced by the next with its slug, and can be withdrawn once', async () => {
  const { offer, asAdmin, asMember, readCatalog } = await start();
  await offer(createZip('rota', { icon: 'icon.svg' }, { 'icon.svg': '<svg/>' }));
  expect((await asMember('/offers/rota/icon')).status).toBe(200);
  await offer(createZip('rota', { version: '1.1.0' }));
  expect((await readCatalog()).bundles).toMatchObject([{ version: '1.1.0', icon_url: '' }]);
  expect((await asMember('/offers/rota/icon')).status).toBe(404);
  const app = createZip('rota', { type: 'app' }, { 'index.html': '<p>Rota</p>' });
  expect((await offer(app)).body.code).toBe('slug_exists');

  expect((await asAdmin('DELETE', '/offers/rota')).status).toBe(204);
  expect((await asAdmin('DELETE', '/offers/rota')).status).toBe(404);
  expect((await asMember('/offers/rota/bundle.wp')).status).toBe(404);
  expect((await readCatalog()).bundles).toEqual([]);
});

test("an offer's files cannot run with the desktop's origin", async () => {
  const { offer, asMember } = await start();
  await offer(createZip('rota', { icon: 'icon.svg' }, { 'icon.svg': '<svg><script>run()</script></svg>' }));
  for (const name of ['icon', 'bundle.wp']) {
    expect((await asMember(`/offers/rota/${name}`)).headers).toMatchObject({
      'content-security-policy': expect.stringMatching(/default-src 'none'.*sandbox(?!.*allow-s)/),
      'x-content-type-options': 'nosniff',
      'content-disposition': 'attachment',
    });
  }
  expect((await asMember('/offers/rota/icon')).text).not.toContain('<script');
  expect((await asMember('/offers/rota/widget.js')).status).toBe(404);
});

test('what is not a valid bundle, or is past a limit, is refused and changes nothing', async () => {
  const { offer, readCatalog } = await start({ limits: { offers: 2, offerBytes: 5000 } });
  expect((await offer('<html>')).body.code).toBe('invalid_zip');
  expect((await offer(createZip('Not A Slug'))).body.code).toBe('invalid_slug');
  await offer(createZip('one'));
  const large = createZip('one', { version: '2.0.0' }, { 'large.png': 'x'.repeat(5000) });
  expect((await offer(large)).body).toMatchObject({
    code: 'quota_exceeded',
    error: expect.stringContaining('Withdraw one'),
  });
  await offer(createZip('two'));
  expect((await offer(createZip('three'))).status).toBe(413);
  expect((await offer(createZip('two', { version: '1.1.0' }))).status).toBe(204);
  expect((await readCatalog()).bundles.map(({ version }) => version)).toEqual(['1.0.0', '1.1.0']);
});

test('the starting desktop keeps only its own fields, and holds on to the offers that it needs', async () => {
  const { offer, asAdmin, asMember } = await start();
  const read = async () => (await asMember('/starting-desktop')).body.desktop;
  expect((await asAdmin('PUT', '/starting-desktop', DESKTOP)).body.error).toContain(
    '"rota", which is not offered',
  );
  expect(await read()).toBeNull();

  await offer(createZip('rota'));
  const pages = DESKTOP.pages.map((page) => ({
    ...page,
    cards: [{ ...page.cards[0], settings: 'private' }],
  }));
  const appearance = { ...DESKTOP.appearance, searchEngine: 'private' };
  await asAdmin('PUT', '/starting-desktop', { ...DESKTOP, pages, appearance, data: 'private' });
  expect(await read()).toEqual({ ...DESKTOP, savedAt: expect.any(String) });
  expect((await asAdmin('DELETE', '/offers/rota')).status).toBe(409);

  await asAdmin('DELETE', '/starting-desktop');
  expect(await read()).toBeNull();
  expect((await asAdmin('DELETE', '/offers/rota')).status).toBe(204);
});

test.each([
  ['a newer version', { version: 2 }],
  ['no page', { pages: [] }],
  ['a card with no bundle', { bundles: [] }],
  ['a bundle twice', { bundles: [DESKTOP.bundles[0], DESKTOP.bundles[0]] }],
  ['a colour that is not one', { appearance: { accent: { light: 'url(x)', dark: '#000000' } } }],
])('a starting desktop with %s is refused', async (_name, change) => {
  const { offer, asAdmin } = await start();
  await offer(createZip('rota'));
  expect((await asAdmin('PUT', '/starting-desktop', { ...DESKTOP, ...change })).status).toBe(400);
});

test('a desktop lists the catalog only while it is signed in and something is offered', async () => {
  const { server, offer, url, fetchSpy } = await start();
  const tab = await openTab();
  const lifetime = new AbortController();
  onTestFinished(() => lifetime.abort());
  const offersUrl = signal(url);
  const catalogs = withServerOffers(createCatalogs(tab.database, []), offersUrl, lifetime.signal);
  await catalogs.refresh();
  expect(catalogs.list.value).toEqual([]);

  await offer(createZip('rota'));
  await catalogs.refresh([url]);
  expect(catalogs.list.value).toMatchObject([{ url, cached: { catalog: { bundles: [{ slug: 'rota' }] } } }]);
  await server.stop();
  await catalogs.refresh();
  expect(catalogs.list.value).toMatchObject([{ error: { code: 'catalog_unreachable' }, cached: {} }]);

  fetchSpy.mockClear();
  offersUrl.value = undefined;
  await catalogs.refresh();
  expect([catalogs.list.value, fetchSpy.mock.calls, await tab.database.list('catalog/')]).toEqual([
    [],
    [],
    [],
  ]);
});
