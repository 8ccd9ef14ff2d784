import { describe, expect, it } from 'vitest';
import { sha256OfFiles } from '../../src/cli/catalog/hash.ts';
import { createBundleFile, newProfile, openTab, readValues } from '../store/browser.ts';
import { fillBrowser } from '../store/samples.ts';

const CATALOG = { catalog: 'https://example.com/registry.json', publicKey: 'ours' };
const OTHER_CATALOG = { catalog: 'https://example.org/registry.json', publicKey: 'theirs' };
const SECRETS = 'secrets/v1/odd/note';
const ORIGIN = 'network:https://example.net';

const createStranger = (manifest = {}) => createBundleFile('note', manifest, { 'widget.js': '// stranger' });
const getSummary = (tab) => tab.consent.mock.lastCall?.[0].bundles[0];
const readAll = async (tab) => [await readValues(tab, 'note'), await readValues(tab, 'note', SECRETS)];
const SAVED = [{ text: 'mine' }, { token: 'hunter2' }];

/** Returns a tab that has agreed to run code, and has a widget with data, a secret and an allowed origin. */
async function openWithNote(options = {}, manifest = {}) {
  const tab = await openTab();
  await tab.install(await createBundleFile('note', manifest), options);
  (await tab.data.open('note', 'odd/note')).write('text', 'mine');
  (await tab.data.open('note', SECRETS)).write('token', 'hunter2');
  await tab.setPermission('note', ORIGIN, true);
  tab.consent.mockClear();
  return tab;
}

it('records a bundle’s publisher, and the hash that a catalog build computes', async () => {
  const tab = await openTab();
  const bundle = await tab.readBundle(await createBundleFile('note', {}, { 'a/é.txt': 'x' }));
  const hash = sha256OfFiles(bundle.files);
  expect(await tab.install(bundle)).toMatchObject({ publisher: 'upload', hash });
  expect(await tab.install(bundle, CATALOG)).toMatchObject({ publisher: 'key:ours', hash });
});

describe.each([
  ['installed', false],
  ['uninstalled', true],
])('the data of a bundle that is %s', (_, isUninstalled) => {
  async function setUp(options) {
    const tab = await openWithNote(options);
    if (isUninstalled) await tab.uninstall('note');
    return tab;
  }

  it.each([
    ['an upload after an upload', {}, {}],
    ['an upload after a catalog', CATALOG, {}],
    ['a catalog after an upload', {}, CATALOG],
    ['another catalog', CATALOG, OTHER_CATALOG],
    ['the same catalog with another key', CATALOG, { ...CATALOG, publicKey: 'theirs' }],
    ['the same catalog with no key', CATALOG, { catalog: CATALOG.catalog }],
  ])('passes to %s only after consent, and without its permissions', async (_, from, to) => {
    const tab = await setUp(from);
    tab.consent.mockResolvedValueOnce(false);
    await expect(tab.install(await createStranger(), to)).rejects.toMatchObject({ code: 'consent_declined' });
    expect(getSummary(tab).handover).toMatchObject({ owner: { name: 'note' }, hasSecrets: true });
    const record = await tab.install(await createStranger(), to);
    expect([record.grants, record.previous, await readAll(tab)]).toEqual([[], undefined, SAVED]);
  });

  it('passes without a question to the next version from the same key', async () => {
    const tab = await setUp(CATALOG);
    await tab.install(await createBundleFile('note', { version: '2.0.0' }), CATALOG);
    expect([tab.consent.mock.calls, await readAll(tab)]).toEqual([[], SAVED]);
  });

  it('is no handover for an upload of the same files, but is one for another catalog’s copy', async () => {
    const tab = await setUp(CATALOG);
    tab.consent.mockResolvedValueOnce(false);
    await expect(tab.install(await createBundleFile('note'), OTHER_CATALOG)).rejects.toThrow('declined');
    expect(getSummary(tab).handover).toBeDefined();
    tab.consent.mockClear();
    await tab.install(await createBundleFile('note'));
    expect(getSummary(tab)?.handover).toBeUndefined();
  });

  it('is deleted if the user chooses to start empty, whatever a teardown in another tab saves', async () => {
    const tab = await setUp({});
    const other = await openTab();
    const running = await other.data.open('note', 'odd/note');
    tab.consent.mockResolvedValueOnce({ startEmpty: ['note'] });
    const { revision } = await tab.install(await createStranger());
    await expect.poll(() => other.installed.value[0]?.revision).toBe(revision);
    running.write('text', 'mine');
    expect(await readAll(await openTab())).toEqual([{}, {}]);
    (await other.data.open('note', 'odd/note')).write('text', 'new');
    expect(await readValues(await openTab(), 'note')).toEqual({ text: 'new' });
  });

  it.each([
    [true, [{ text: 'mine', from: 'backup' }, { token: 'hunter2' }]],
    [{ startEmpty: ['note'] }, [{ from: 'backup' }, {}]],
  ])('passes to a backup’s different code as the user chooses: %j', async (answer, expected) => {
    const source = await openTab();
    await source.install(await createStranger(), CATALOG);
    (await source.data.open('note', 'odd/note')).write('from', 'backup');
    const backup = await source.backUp();
    await newProfile();
    const tab = await setUp(CATALOG);
    await tab.data.open('note', 'odd/note');
    tab.consent.mockResolvedValueOnce(answer);
    await tab.restore(backup);
    expect(getSummary(tab).handover).toMatchObject({ hasSecrets: true });
    expect([await readAll(tab), await readAll(await openTab())]).toEqual([expected, expected]);
  });
});

it('asks different code for all of its permissions, also those that the old code had', async () => {
  const tab = await openWithNote({}, { permissions: ['files'] });
  await tab.install(await createStranger({ permissions: ['files'] }));
  expect(getSummary(tab).asks).toEqual(['files']);
});

it('keeps an author’s data and permissions across the builds of `dev`', async () => {
  const tab = await openWithNote();
  const { grants } = await tab.install(await createStranger(), { consented: true });
  expect([tab.consent.mock.calls, grants, await readAll(tab)]).toEqual([[], [ORIGIN], SAVED]);
});

it('asks about kept data whose owner was never recorded', async () => {
  const tab = await openTab();
  await tab.install(await createBundleFile('first'));
  (await tab.data.open('note', 'odd/note')).write('text', 'mine');
  await tab.install(await createStranger(), CATALOG);
  expect(getSummary(tab).handover).toEqual({ owner: undefined, hasSecrets: false, hasWires: false });
});

it('updates a record that has no publisher from its own catalog without a handover', async () => {
  await fillBrowser('browser-1.json');
  const tab = await openTab();
  const { catalog } = tab.installed.value[0];
  await tab.install(await createBundleFile('note', { version: '2.0.0' }), { ...CATALOG, catalog });
  expect(getSummary(tab).handover).toBeUndefined();
  expect(tab.installed.value[0]).toMatchObject({ publisher: 'key:ours', onTrial: true });
});

it('does not let a bundle without code claim kept data for its catalog', async () => {
  const tab = await openWithNote();
  await tab.uninstall('note');
  const cursors = { type: 'cursor-set', effects: { accent: '#112233' } };
  await tab.install(await createBundleFile('note', cursors), OTHER_CATALOG);
  await tab.uninstall('note');
  await tab.install(await createStranger(), OTHER_CATALOG);
  expect(getSummary(tab).handover.owner).toMatchObject({ publisher: 'upload' });
});

it('asks again if other code took the slug while the user was deciding', async () => {
  const tab = await openTab();
  tab.consent.mockImplementationOnce(async () => {
    await tab.install(await createBundleFile('note'), { consented: true });
    (await tab.data.open('note', 'odd/note')).write('text', 'mine');
    return true;
  });
  await tab.install(await createStranger());
  expect(tab.consent.mock.calls.map(([{ bundles }]) => !!bundles[0].handover)).toEqual([false, true]);
});

it('names the wires that lead to a slug, and deletes them with its data', async () => {
  const tab = await openTab();
  await tab.install(await createBundleFile('diary', { outputs: [{ id: 'out', type: 'string' }] }));
  const wires = await tab.data.open('diary', 'wires/v1');
  const getKey = (cardId) => JSON.stringify(['odd/diary', 'out', cardId, 'in']);
  const [, second, other] = ['odd/note', 'odd/note', 'odd/notes'].map((id) => tab.layout.add(id).id);
  for (const cardId of [second, other]) wires.write(getKey(cardId), '{}');
  await tab.install(await createStranger());
  expect(getSummary(tab).handover).toMatchObject({ hasWires: true });
  await tab.uninstall('note', { deleteData: true });
  expect([...wires.values.keys()]).toEqual([getKey(other)]);
});

it('asks before a bundle becomes the to-do provider, but not for its updates', async () => {
  const tab = await openWithNote();
  const exposes = { add: '1.0.0' };
  await tab.install(await createBundleFile('todo'), CATALOG);
  expect(tab.consent).not.toHaveBeenCalled();
  for (const version of ['2.0.0', '3.0.0'])
    await tab.install(await createBundleFile('todo', { exposes, version }), CATALOG);
  expect(tab.consent).toHaveBeenCalledOnce();
  expect(getSummary(tab).role).toContain('to-do');
});

it('names the installed bundles that get a backup’s data without the backup’s code', async () => {
  const source = await openWithNote();
  await source.uninstall('note');
  const backup = await source.backUp();
  await newProfile();
  const tab = await openTab();
  await tab.install(await createStranger({ name: 'Stranger' }));
  await tab.restore(backup);
  expect(tab.consent.mock.lastCall[0].dataReaders).toEqual(['Stranger']);
});
