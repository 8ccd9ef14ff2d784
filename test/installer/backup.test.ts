import fc from 'fast-check';
import JSZip from 'jszip';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createCatalogs } from '../../src/catalog/catalogs.ts';
import { generateKeys } from '../../src/catalog/signature.ts';
import { readBackup } from '../../src/installer/backup/format.ts';
import { createTestRow, startPublisher } from '../catalog/publisher.ts';
import { createBundleFile, listContent, newProfile, openTab, readValues } from '../store/browser.ts';
import { expectServiceData, startTimerAndChart, writeServiceData } from '../store/services.ts';

const noteFile = () => createBundleFile('note', { network: ['https://example.com'] });

async function backUpADesktop() {
  const tab = await openTab();
  await tab.install(await noteFile());
  await tab.setPermission('note', 'page', true);
  tab.layout.add('odd/note');
  tab.layout.add('odd/note', {
    pageId: tab.layout.pages.add('Work').id,
    wide: { position: { x: 8, y: 16 } },
  });
  tab.prefs.set('theme', 'dark');
  (await tab.data.open('note', 'odd/note#2')).write('text', 'Crème 🍮');
  (await tab.data.open('note', 'secrets/v1/odd/note')).write('token', 'hunter2');
  (await tab.data.open('gone', 'odd/gone')).write('kept', 'after an uninstall');
  const backup = await tab.backUp();
  await newProfile();
  return backup;
}

async function editBackup(backup, edit) {
  const zip = await JSZip.loadAsync(await backup.arrayBuffer());
  const index = JSON.parse(await zip.file('backup.json').async('string'));
  edit(index, zip);
  return new Blob([
    await zip.file('backup.json', JSON.stringify(index)).generateAsync({ type: 'uint8array' }),
  ]);
}

it('restores bundles, layout and data in another browser, after consent, with only the declared permissions and no secrets', async () => {
  const backup = await editBackup(await backUpADesktop(), (index) => {
    expect(JSON.stringify(index)).not.toMatch(/hunter2|grants/);
    index.bundles[0].grants = ['page'];
    index.records.push(['pref/searchAccess:note', 2, ['network:https://example.com']]);
    index.data.push(['note', 'secrets/v1/odd/note', 'token', 'planted']);
  });
  const first = await openTab();
  first.consent.mockResolvedValueOnce(false);
  await expect(first.restore(backup)).rejects.toMatchObject({ code: 'consent_declined' });
  expect([await listContent(first), { ...localStorage }]).toEqual([[], {}]);
  expect(await first.restore(backup)).toEqual({ bundles: 1 });
  expect(first.consent.mock.lastCall[0]).toMatchObject({
    kind: 'restore',
    firstCode: true,
    bundles: [{ asks: ['network:https://example.com'] }],
    replacedData: [],
  });

  const tab = await openTab();
  expect(tab.installed.value).toMatchObject([
    { manifest: { slug: 'note' }, grants: ['network:https://example.com'] },
  ]);
  const [home, work] = tab.layout.pages.list.value;
  expect([home.name, work.name]).toEqual(['Home', 'Work']);
  expect(tab.layout.cards.value).toMatchObject([
    { publicId: 'odd/note', pageId: home.id },
    { publicId: 'odd/note#2', pageId: work.id, wide: { position: { x: 8, y: 16 } } },
  ]);
  expect(localStorage.getItem('desktop-mode-widgets')).toBe('["odd/note"]');
  expect(tab.prefs.get('theme')).toBe('dark');
  expect(tab.prefs.get('searchAccess:note')).toBeUndefined();
  expect(await readValues(tab, 'note', 'odd/note#2')).toEqual({ text: 'Crème 🍮' });
  expect(await readValues(tab, 'note', 'secrets/v1/odd/note')).toEqual({});
  expect(await readValues(tab, 'gone')).toEqual({ kept: 'after an uninstall' });
});

it('restores settings, wires, files, the queue and to-dos, but no secret setting', async () => {
  await writeServiceData(await startTimerAndChart());
  const backup = await (await openTab()).backUp();
  await newProfile();
  await (await openTab()).restore(backup);
  await expectServiceData(await startTimerAndChart(), null);
});

describe('a catalog that the user added', () => {
  const [ours, theirs] = [generateKeys(), generateKeys()];

  async function backUpWithCatalogs() {
    const [added, own] = [await startPublisher(), await startPublisher()];
    onTestFinished(() => [added, own].forEach(({ stop }) => void stop()));
    const signWith = ({ publicKey, secretKey }) =>
      added.publish({ public_key: publicKey, bundles: [createTestRow('clock')] }, secretKey);
    signWith(ours);
    own.publish({});
    const tab = await openTab();
    const catalogs = createCatalogs(tab.database, [{ url: own.url }]);
    await catalogs.refresh();
    await catalogs.add(added.url);
    const backup = await tab.backUp();
    await newProfile();
    return { backup, url: added.url, signWith };
  }

  async function listFollowed({ database }) {
    const catalogs = createCatalogs(database, []);
    await catalogs.refresh();
    return catalogs.list.value;
  }

  it('is named in the consent, and then followed under its pinned key', async () => {
    const { backup, url, signWith } = await backUpWithCatalogs();
    const tab = await openTab();
    tab.consent.mockResolvedValueOnce(false);
    await expect(tab.restore(backup)).rejects.toMatchObject({ code: 'consent_declined' });
    expect(tab.consent.mock.lastCall[0].catalogs).toEqual([{ url, publicKey: ours.publicKey }]);
    expect(await listFollowed(tab)).toEqual([]);

    await tab.restore(backup);
    signWith(theirs);
    expect(await listFollowed(tab)).toMatchObject([{ url, error: { code: 'catalog_signature_mismatch' } }]);
    signWith(ours);
    expect(await listFollowed(tab)).toMatchObject([
      { added: true, cached: { catalog: { bundles: [{ slug: 'clock' }] } } },
    ]);
  });

  it('keeps the key that is pinned here', async () => {
    const { backup, url, signWith } = await backUpWithCatalogs();
    const tab = await openTab();
    signWith(theirs);
    await createCatalogs(tab.database, []).add(url);
    await tab.restore(backup);
    expect(tab.consent.mock.lastCall[0].catalogs).toEqual([]);
    expect(await listFollowed(tab)).toMatchObject([{ publicKey: theirs.publicKey, error: undefined }]);
  });

  it('is not added for a user who cannot install', async () => {
    const { backup } = await backUpWithCatalogs();
    const tab = await openTab({ canInstall: false });
    await tab.restore(backup);
    expect(await listFollowed(tab)).toEqual([]);
  });
});

it('stops what is running only after consent, and overwrites what it saves while stopping', async () => {
  const backup = await backUpADesktop();
  const whileStopped = vi.fn((_slug, work) => running.write('text', 'saved in teardown') && work());
  const tab = await openTab({ whileStopped });
  const running = await tab.data.open('note', 'odd/note#2');
  tab.consent.mockResolvedValueOnce(false);
  for (const file of [new Blob(['hello']), backup]) await expect(tab.restore(file)).rejects.toThrow();
  expect(whileStopped).not.toHaveBeenCalled();
  await tab.restore(backup);
  expect(whileStopped).toHaveBeenCalledOnce();
  expect(await readValues(await openTab(), 'note', 'odd/note#2')).toEqual({ text: 'Crème 🍮' });
});

it('replaces matching data and keeps the rest, and a teardown in another tab cannot undo it', async () => {
  const backup = await backUpADesktop();
  const [tab, other] = [await openTab(), await openTab()];
  await tab.install(await noteFile());
  tab.layout.add('odd/clock');
  const running = await other.data.open('note', 'odd/note#2');
  running.write('text', 'local');
  running.write('colour', 'pink');
  await tab.restore(backup);
  await expect.poll(() => running.values.get('text')).toBe('Crème 🍮');
  running.write('text', 'local');
  expect(await readValues(await openTab(), 'note', 'odd/note#2')).toEqual({
    text: 'Crème 🍮',
    colour: 'pink',
  });
  expect(tab.layout.enabled.value.toSorted()).toEqual(['odd/clock', 'odd/note']);
  expect(tab.installed.value[0].grants).toEqual(['network:https://example.com']);
});

it('keeps a note that was written in this browser beside the backup’s, and drops an untouched card', async () => {
  async function writeNote(text) {
    const tab = await openTab();
    await tab.install(await noteFile());
    const [{ id }] = ['odd/note', 'odd/clock'].map((widgetId) => tab.layout.add(widgetId));
    (await tab.data.open('note', id)).write('text', text);
    return tab;
  }
  const backup = await (await writeNote('from the laptop')).backUp();
  await newProfile();
  const phone = await writeNote('from the phone');
  for (let round = 0; round < 2; round++) await phone.restore(backup);

  const tab = await openTab();
  const cards = tab.layout.cards.value;
  expect(cards.map(({ publicId }) => publicId).sort()).toEqual(['odd/clock', 'odd/note', 'odd/note#2']);
  const notes = cards.filter(({ widgetId }) => widgetId === 'odd/note');
  const texts = await Promise.all(notes.map(async ({ id }) => (await readValues(tab, 'note', id)).text));
  expect(texts.sort()).toEqual(['from the laptop', 'from the phone']);
  expect(notes.map(({ id }) => tab.layout.getGuestId(id))).toEqual(['odd/note', 'odd/note']);
});

it('keeps a card that was added since the backup was made', async () => {
  const tab = await openTab();
  tab.layout.add('odd/clock');
  const backup = await tab.backUp();
  tab.layout.add('odd/clock');
  await tab.restore(backup);
  expect(tab.layout.cards.value).toHaveLength(2);
});

it('gives different code none of the permissions of the code that it replaces', async () => {
  const backup = await backUpADesktop();
  const tab = await openTab();
  await tab.install(await createBundleFile('note', { permissions: ['files'] }));
  await tab.restore(backup);
  expect(tab.installed.value[0].grants).toEqual(['network:https://example.com']);
});

it('names the cards whose data it would change, and leaves a permission that was switched off', async () => {
  const tab = await openTab();
  await tab.install(await noteFile());
  const cards = [1, 2, 3].map(() => tab.layout.add('odd/note'));
  const [first, second, third] = await Promise.all(cards.map(({ id }) => tab.data.open('note', id)));
  const photo = await tab.data.open('@wallpaper', 'photo');
  for (const space of [first, second, third, photo]) space.write('text', 'old');
  tab.prefs.set('lastBackup', 1);
  const backup = await tab.backUp();
  for (const space of [second, photo]) space.write('text', 'new');
  third.write('colour', 'pink');
  tab.prefs.set('lastBackup', 2);
  await tab.setPermission('note', 'network:https://example.com', false);

  await tab.restore(backup);
  const { replacedData, bundles } = tab.consent.mock.lastCall[0];
  expect(replacedData.toSorted()).toEqual(['note 2', 'your wallpaper photo']);
  expect([bundles[0].asks, tab.installed.value[0].grants]).toEqual([[], []]);
  expect(tab.prefs.get('lastBackup')).toBe(2);
});

it('does not believe a backup about who published its code', async () => {
  const catalog = 'https://example.com/registry.json';
  const backup = await editBackup(await backUpADesktop(), (index) => {
    Object.assign(index.bundles[0], { catalog, publisher: 'key:ours', hash: 'forged' });
  });
  const tab = await openTab();
  await tab.restore(backup);
  const [{ publisher, hash }] = tab.installed.value;
  expect([publisher, hash]).toEqual(['backup', expect.stringMatching(/^[0-9a-f]{64}$/)]);
  tab.consent.mockClear();
  await tab.install(await createBundleFile('note', { version: '2.0.0' }), { catalog, publicKey: 'ours' });
  expect([tab.installed.value[0].publisher, tab.consent.mock.calls]).toEqual(['key:ours', []]);
});

it.each([
  ['page/secret-santa', 'secret-santa'],
  ['secrets/vault', 'secrets/vault'],
])('backs up the data of %s, a widget of the page', async (slug, id) => {
  const tab = await openTab();
  (await tab.data.open(slug, id)).write('text', 'mine');
  (await tab.data.open(slug, `secrets/v1/${id}`)).write('token', 'hunter2');
  expect((await readBackup(await tab.backUp())).data).toEqual([[slug, id, 'text', 'mine']]);
});

it('still restores the data when a bundle cannot be installed', async () => {
  const backup = await backUpADesktop();
  const broken = await editBackup(backup, (_, zip) => zip.file('bundles/note.wp', 'not a zip'));
  for (const [file, canInstall] of [
    [broken, true],
    [backup, false],
  ]) {
    await newProfile();
    const tab = await openTab({ canInstall });
    expect(await tab.restore(file)).toEqual({ bundles: 0 });
    expect(await readValues(tab, 'note', 'odd/note#2')).toEqual({ text: 'Crème 🍮' });
  }
});

it('rejects a file that is not a complete backup of this version, and stores nothing', async () => {
  const backup = await backUpADesktop();
  const tab = await openTab();
  for (const [file, code] of [
    [new Blob(['hello']), 'invalid_backup'],
    [backup.slice(0, -40), 'invalid_backup'],
    [await noteFile(), 'invalid_backup'],
    [await editBackup(backup, (index) => index.catalogs.push({ url: 'not a URL' })), 'invalid_backup'],
    [await editBackup(backup, (index) => index.records.push(null)), 'invalid_backup'],
    [await editBackup(backup, (index) => index.records.push(['card/a', 2, {}])), 'invalid_backup'],
    [await editBackup(backup, (index) => index.records.push(['install/note', 1, {}])), 'invalid_backup'],
    [await editBackup(backup, (index) => index.records.push(['card/a', 3, {}])), 'newer_format'],
    [await editBackup(backup, (_, zip) => zip.remove('bundles')), 'invalid_backup'],
    [await editBackup(backup, (index) => index.version++), 'newer_format'],
    [
      await editBackup(backup, (index) => index.data.push(['a', 'b', 'c', 'x'.repeat(11e6)])),
      'quota_exceeded',
    ],
  ]) {
    await expect(tab.restore(file)).rejects.toMatchObject({ code });
  }
  expect(await listContent(tab)).toEqual([]);
});

it('with any byte changed, reads as the same data or fails with a coded error', async () => {
  const bytes = new Uint8Array(await (await backUpADesktop()).arrayBuffer());
  const { data } = await readBackup(new Blob([bytes]));
  const property = fc.asyncProperty(fc.nat(bytes.length - 1), fc.nat(255), async (at, byte) => {
    const outcome = await readBackup(new Blob([bytes.with(at, byte)])).catch((error) => error);
    expect(outcome).toMatchObject(outcome instanceof Error ? { code: 'invalid_backup' } : { data });
  });
  await fc.assert(property, { seed: 8, numRuns: 200 });
});
