import { computed } from '@preact/signals';
import { expect, test, vi } from 'vitest';
import { addStartingDesktop } from '../../../src/desktop/account/offers/apply.ts';
import { captureDesktop, toStartingBundle } from '../../../src/desktop/account/offers/capture.ts';
import { sendOffer } from '../../../src/desktop/account/offers/send-offer.ts';
import { createTheme } from '../../../src/registry/theme.ts';
import { createHttp } from '../../../src/sync/http.ts';
import { createBundleFile, newProfile, openTab } from '../../store/browser.ts';
import { startTestServer } from '../harness.ts';

const PLACE = { position: { x: 8, y: 16, fromRight: true }, size: { width: 300, height: 200 } };
const COLORS = { light: '#112233', dark: '#445566' };

/** Opens a new browser with the real store and installer, and as much of a registry as needs no frames. */
async function openDesktop(client) {
  await newProfile();
  const tab = await openTab();
  tab.offersUrl.value = client.getUrl('/offers/registry.json');
  const registry = {
    ...tab,
    runnable: tab.installed,
    widgets: computed(() => tab.installed.value.map(({ manifest }) => manifest)),
    theme: createTheme(tab.prefs, 'system', tab.signal),
  };
  return { ...tab, registry, installer: tab, toasts: { show: tab.toast } };
}

/** Saves an administrator's desktop of two pages, and returns it as a member reads it. */
async function start() {
  const server = await startTestServer();
  const { fetch } = globalThis;
  const authorization = `Bearer ${server.ownerToken}`;
  vi.stubGlobal('fetch', (url, init) => fetch(url, { ...init, headers: { ...init.headers, authorization } }));
  vi.stubGlobal('matchMedia', () => new EventTarget());
  const client = createHttp(server.url);
  const admin = await openDesktop(client);
  for (const slug of ['note', 'rota', 'unused']) await admin.install(await createBundleFile(slug));
  const { id } = admin.layout.add('odd/note', { wide: PLACE });
  const team = admin.layout.pages.add('Team');
  admin.layout.add('odd/rota', { pageId: team.id });
  for (const space of [id, `settings/v1/${id}`, `secrets/v1/${id}`])
    (await admin.data.open('note', space)).write('text', 'private');
  admin.prefs.set('theme', 'dark');
  admin.prefs.set('accent', COLORS);
  admin.prefs.set('wallpaper', { id: 'photo', ...COLORS, preview: 'private' });
  admin.prefs.set('todo:1', 'private');

  const { records, ...captured } = captureDesktop(admin.registry);
  for (const record of records) await sendOffer({ desktop: admin, client }, record);
  const bundles = records.map((record) => toStartingBundle(record, 'offers'));
  await client.request('PUT', '/starting-desktop', { version: 1, ...captured, bundles });
  const { desktop: starting } = await client.request('GET', '/starting-desktop');
  const onePage = captureDesktop(admin.registry, team.id);
  return { captured, onePage, starting, member: await openDesktop(client) };
}

const listPages = ({ layout }) =>
  layout.pages.list.value.map(({ id, name }) => [
    name,
    ...layout.cards.value.filter(({ pageId }) => pageId === id).map(({ widgetId }) => widgetId),
  ]);

test("an empty desktop gets the layout and appearance after one consent, and nothing of the administrator's", async () => {
  const { captured, onePage, starting, member } = await start();
  expect(JSON.stringify(captured)).not.toMatch(/private|photo/);
  expect(onePage).toMatchObject({ pages: [{ name: 'Team' }], records: [{ manifest: { slug: 'rota' } }] });

  expect(await addStartingDesktop(member, starting)).toBe(true);
  expect(member.consent).toHaveBeenCalledTimes(1);
  expect(member.installed.value).toHaveLength(2);
  expect(listPages(member)).toEqual([
    ['Home', 'odd/note'],
    ['Team', 'odd/rota'],
  ]);
  expect(member.layout.cards.value[0].wide).toEqual(PLACE);
  expect([member.prefs.get('theme'), member.prefs.get('accent')]).toEqual(['dark', COLORS]);
});

test('a desktop in use keeps its bundles, cards and choices, and declining changes nothing', async () => {
  const { starting, member } = await start();
  const own = await member.install(await createBundleFile('note', { version: '0.1.0' }));
  member.layout.add('odd/note');
  member.prefs.set('theme', 'light');

  member.consent.mockResolvedValueOnce(false);
  expect(await addStartingDesktop(member, starting)).toBe(false);
  expect([listPages(member), member.prefs.get('accent')]).toEqual([[['Home', 'odd/note']], undefined]);

  await addStartingDesktop(member, starting);
  expect(listPages(member)).toEqual([
    ['Home', 'odd/note'],
    ['Home (2)', 'odd/note'],
    ['Team', 'odd/rota'],
  ]);
  expect([member.find('note').hash, member.prefs.get('theme')]).toEqual([own.hash, 'light']);
});

test('a bundle that cannot be had is named, and with none the desktop stays as it is', async () => {
  const { starting, member } = await start();
  const [note, rota] = starting.bundles;
  const gone = { ...rota, source: 'shop' };
  await expect(addStartingDesktop(member, { ...starting, bundles: [gone] })).rejects.toThrow('not on offer');
  expect(listPages(member)).toEqual([['Home']]);

  await addStartingDesktop(member, { ...starting, bundles: [note, gone] });
  expect(listPages(member)).toEqual([['Home', 'odd/note'], ['Team']]);
  expect(member.toast).toHaveBeenCalledWith(expect.stringContaining('without rota'), { tone: 'error' });
});
