import { describe, expect, it, vi } from 'vitest';
import { addSpans, readSpans, splitIntoSpans } from '../../src/services/usage/records.ts';
import { unpackFiles } from '../../src/store/bundle-store.ts';
import {
  breakWrites,
  createBundleFile,
  listContent,
  newProfile,
  openTab,
  readValues,
} from '../store/browser.ts';

const catalog = 'https://example.com/registry.json';
const CURSORS = { type: 'cursor-set', effects: { accent: '#112233' } };
const readCode = async (tab) =>
  unpackFiles(await tab.readFiles(tab.installed.value[0]))
    .get('widget.js')
    .text();
const update = async (tab, version, manifest = {}) =>
  tab.install(await createBundleFile('note', { version, ...manifest }), { catalog });

describe('consent', () => {
  it('is asked for the session’s first code, then only for new permissions or a replacement', async () => {
    const tab = await openTab();
    await tab.install(await createBundleFile('glow', CURSORS));
    expect(tab.consent).not.toHaveBeenCalled();
    await tab.install(await createBundleFile('one', {}, { 'icon.svg': '<svg/>' }));
    await tab.install(await createBundleFile('two'));
    await tab.install(await createBundleFile('three', { permissions: ['clipboard'] }));
    await tab.install(await createBundleFile('two'));
    await tab.install(await createBundleFile('one'), { catalog });
    await tab.install(await createBundleFile('one', { version: '2.0.0' }), { catalog });
    await tab.install(await createBundleFile('four', { permissions: ['files'] }), { consented: true });
    expect(tab.consent.mock.calls.flat()).toMatchObject([
      { firstCode: true, bundles: [{ manifest: { slug: 'one' }, iconFile: { type: 'image/svg+xml' } }] },
      { firstCode: false, bundles: [{ asks: ['clipboard'] }] },
      { bundles: [{ replaces: { manifest: { slug: 'two' } } }] },
      { bundles: [{ replaces: { manifest: { slug: 'one' } } }] },
    ]);
  });

  it('when declined stores nothing, and is asked again', async () => {
    const tab = await openTab();
    tab.consent.mockResolvedValueOnce(false);
    await expect(tab.install(await createBundleFile('note'))).rejects.toMatchObject({
      code: 'consent_declined',
    });
    expect(await listContent(tab)).toEqual([]);
    await tab.install(await createBundleFile('note'));
    expect(tab.consent.mock.lastCall[0].firstCode).toBe(true);
  });

  it('is not asked for a bundle that is rejected', async () => {
    const tab = await openTab();
    await tab.install(await createBundleFile('note', CURSORS));
    const verify = () => {
      throw new Error('Not the listed version');
    };
    const twin = await tab.readBundle(await createBundleFile('twin'));
    await expect(tab.install(await createBundleFile('note'))).rejects.toMatchObject({ code: 'slug_exists' });
    await expect(tab.installAll([twin, twin])).rejects.toMatchObject({ code: 'slug_exists' });
    await expect(tab.install(twin, { verify })).rejects.toThrow('Not the listed version');
    await expect(tab.install(new File(['hello'], 'a.wp'))).rejects.toMatchObject({ code: 'invalid_zip' });
    await expect(tab.install('a.wp')).rejects.toMatchObject({ code: 'invalid_arguments' });
    const nonInstaller = await openTab({ canInstall: false });
    for (const attempt of [() => nonInstaller.install(twin), () => nonInstaller.uninstall('note')]) {
      await expect(attempt()).rejects.toMatchObject({ code: 'missing_capability' });
    }
    expect(tab.consent).not.toHaveBeenCalled();
  });
});

describe('an update', () => {
  it('keeps data and what the user allowed, but never page access', async () => {
    const tab = await openTab();
    await update(tab, '1.0.0', { permissions: ['files', 'queue'] });
    (await tab.data.open('note', 'odd/note')).write('text', 'mine');
    await tab.setPermission('note', 'page', true);
    await tab.setPermission('note', 'network:https://example.com', true);
    const record = await update(tab, '2.0.0', { permissions: ['files', 'links'] });
    expect(tab.consent.mock.lastCall[0].bundles[0].asks).toEqual(['links']);
    expect(record.grants).toEqual(['files', 'links', 'network:https://example.com']);
    expect(await readValues(tab, 'note')).toEqual({ text: 'mine' });
  });

  it('is on trial, and rolls back one version without the permissions that the user has since removed', async () => {
    const tab = await openTab();
    await update(tab, '1.0.0');
    await update(tab, '2.0.0', { permissions: ['files', 'queue'] });
    await tab.confirmUpdate('note');
    expect(await update(tab, '3.0.0', { permissions: ['files', 'queue'] })).toMatchObject({ onTrial: true });
    expect(await tab.database.list('files/')).toHaveLength(2);
    await tab.confirmUpdate('note');
    expect(tab.installed.value[0].onTrial).toBeUndefined();
    await tab.setPermission('note', 'files', false);
    await tab.rollBack('note');
    expect(tab.installed.value[0]).toMatchObject({ grants: ['queue'], rolledBackFrom: '3.0.0' });
    expect(await readCode(tab)).toBe('// note 2.0.0');
    expect(await tab.database.list('files/')).toHaveLength(1);
    await expect(tab.rollBack('note')).rejects.toMatchObject({ code: 'not_found' });
  });
});

it('rolls back past updates that never mounted, to the last version that did', async () => {
  const tab = await openTab();
  for (const version of ['1.0.0', '2.0.0', '3.0.0', '3.0.0']) await update(tab, version);
  expect(tab.installed.value[0].onTrial).toBe(true);
  await tab.rollBack('note');
  expect(await readCode(tab)).toBe('// note 1.0.0');
  expect(await tab.database.list('files/')).toHaveLength(1);
});

describe('uninstalling', () => {
  it('keeps data by default, and with deleteData also ignores what a teardown saves', async () => {
    const [tab, other] = [await openTab(), await openTab()];
    await tab.install(await createBundleFile('note'));
    tab.layout.add('odd/note');
    const running = await other.data.open('note', 'odd/note');
    running.write('text', 'mine');
    await tab.uninstall('note');
    expect([tab.layout.cards.value, await readValues(tab, 'note')]).toEqual([[], { text: 'mine' }]);

    await tab.install(await createBundleFile('note'));
    await tab.uninstall('note', { deleteData: true });
    await expect.poll(() => running.values.size + other.installed.value.length).toBe(0);
    running.write('text', 'saved in teardown');
    await other.database.get('any');
    expect(await readValues(await openTab(), 'note')).toEqual({});

    await tab.install(await createBundleFile('note'));
    await expect.poll(() => other.installed.value.length).toBe(1);
    running.write('text', 'new');
    expect(await readValues(await openTab(), 'note')).toEqual({ text: 'new' });
    await expect(tab.uninstall('absent')).rejects.toMatchObject({ code: 'not_installed' });
  });

  it('deactivates a bundle, and with deleteData deletes its preferences, leases and usage too', async () => {
    const tab = await openTab();
    const file = await createBundleFile('note');
    await tab.install(file);
    const others = { iconSet: 'other', 'window:other': { x: 2 }, 'pinned:other': true };
    const lists = { windows: ['note', 'other'], minimized: ['note'] };
    const own = { 'window:note': { x: 1 }, 'ignored:note': ['files'], 'pinned:note': true };
    for (const pref of Object.entries({ scene: 'note', ...others, ...lists, ...own })) tab.prefs.set(...pref);
    const prefs = () => Object.fromEntries(tab.prefs.list(''));
    const createMinuteSpans = (slug, day) => {
      const noon = new Date(2026, 0, day, 12).getTime();
      return splitIntoSpans({ slug, name: slug, category: '' }, noon, noon + 60_000);
    };
    await addSpans(tab.database, [
      ...createMinuteSpans('note', 1),
      ...createMinuteSpans('note', 2),
      ...createMinuteSpans('other', 2),
    ]);
    await tab.database.write([['queue-leases/note', { version: 1, leases: {} }]]);

    await tab.uninstall('note');
    expect(prefs()).toEqual({ ...others, ...lists, ...own, windows: ['other'] });
    expect(await readSpans(tab.database)).toHaveLength(3);

    await tab.install(file);
    await tab.uninstall('note', { deleteData: true });
    expect(prefs()).toEqual({ ...others, windows: ['other'], minimized: [] });
    await tab.journal.flush();
    expect((await listContent(tab)).filter(([key]) => !key.startsWith('pref/'))).toEqual([
      ['usage/2026-01-02', { version: 1, stints: createMinuteSpans('other', 2) }],
    ]);
  });
});

describe.each(['throw', 'abort'])('with a failed write (%s) at each step, nothing changes in', (how) => {
  const read = async (tab, slug) => tab.readBundle(await createBundleFile(slug));
  it.each([
    ['install', 4, async (tab) => tab.install(await createBundleFile('other'))],
    ['several installs', 8, async (tab) => tab.installAll([await read(tab, 'a'), await read(tab, 'b')])],
    ['replace', 6, async (tab) => tab.install(await createBundleFile('note', { version: '9.0.0' }))],
    ['update', 5, (tab) => update(tab, '3.0.0')],
    ['roll-back', 4, (tab) => tab.rollBack('note')],
    ['uninstall', 10, (tab) => tab.uninstall('note', { deleteData: true })],
    ['restore', 9, async (tab) => tab.restore(await tab.backUp())],
  ])('%s', async (_, steps, act) => {
    const tab = await openTab();
    await update(tab, '1.0.0');
    await update(tab, '2.0.0');
    tab.layout.add('odd/note');
    (await tab.data.open('note', 'odd/note')).write('text', 'mine');
    await expect.poll(() => tab.database.list('data/')).toHaveLength(1);
    const state = async () => [await tab.database.list(''), tab.installed.value, tab.layout.cards.value];
    const before = await state();
    for (let step = 0; step < steps; step++) {
      const restoreWrites = breakWrites(step, how);
      await expect(act(tab)).rejects.toMatchObject({ code: 'quota_exceeded' });
      restoreWrites();
      expect(await state()).toEqual(before);
      expect([await readCode(tab), await readValues(tab, 'note')]).toEqual([
        '// note 2.0.0',
        { text: 'mine' },
      ]);
    }
    // There is no further step to break.
    breakWrites(steps, how);
    await act(tab);
    expect(await state()).not.toEqual(before);
  });
});

it('two tabs agree on installs and permissions, and an unchanged record stays the same object', async () => {
  const [left, right] = [await openTab(), await openTab()];
  await Promise.all([left.install(await createBundleFile('a')), right.install(await createBundleFile('b'))]);
  await expect.poll(() => left.installed.value.length + right.installed.value.length).toBe(4);
  const untouched = left.installed.value[1];
  await Promise.all([left.setPermission('a', 'files', true), right.setPermission('a', 'queue', true)]);
  await right.setRevoked('a', 'It leaks');
  await expect
    .poll(() => left.installed.value[0])
    .toMatchObject({ grants: { length: 2 }, revoked: 'It leaks' });
  expect(left.installed.value[1]).toBe(untouched);
  await expect(left.setPermission('a', 'network:*', true)).rejects.toMatchObject({
    code: 'invalid_arguments',
  });
});

it('asks the browser to persist once there is something to lose', async () => {
  await newProfile();
  const persist = vi.fn(async () => true);
  vi.stubGlobal('navigator', { storage: { persist } });
  await (await openTab()).install(await createBundleFile('note'));
  expect(persist).toHaveBeenCalledOnce();
});

it('stores files with their media types, and returns image URLs only for images', async () => {
  const tab = await openTab();
  const svg = '<svg viewBox="0 0 20 10"><script>alert(1)</script></svg>';
  const big = 'abc'.repeat(2_000_000);
  const record = await tab.install(
    await createBundleFile('note', {}, { 'icon.svg': svg, 'a.html': big, 'b.png': '' }),
  );
  const page = unpackFiles(await tab.readFiles(record)).get('a.html');
  expect([page.type, (await page.text()) === big]).toEqual(['text/html', true]);
  const wrapper = decodeURIComponent(await tab.getImageUrl('note', 'icon.svg'));
  expect(wrapper).toMatch(/^data:image\/svg\+xml,<svg [^<]*viewBox="0 0 20 10"><image [^<]*\/><\/svg>$/);
  expect(await tab.getImageUrl('note', 'b.png')).toMatch(/^blob:/);
  expect(await tab.getImageUrl('note', 'a.html')).toBeUndefined();
});
