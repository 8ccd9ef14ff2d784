import { describe, expect, it, vi } from 'vitest';
import { addSpans, readSpans, splitIntoSpans } from '../../src/services/usage/records.ts';
import { unpackFiles } from '../../src/store/bundle-store.ts';
import { breakWrites, bundleFile, newProfile, openTab, valuesOf } from '../store/browser.ts';

const catalog = 'https://example.com/registry.json';
const CURSORS = { type: 'cursor-set', effects: { accent: '#112233' } };
const codeOf = async (tab) =>
  unpackFiles(await tab.readFiles(tab.installed.value[0]))
    .get('widget.js')
    .text();
const update = async (tab, version, manifest = {}) =>
  tab.install(await bundleFile('note', { version, ...manifest }), { catalog });

describe('consent', () => {
  it('is asked for the session’s first code, then only for new grants or a replacement', async () => {
    const tab = await openTab();
    await tab.install(await bundleFile('glow', CURSORS));
    expect(tab.consent).not.toHaveBeenCalled();
    await tab.install(await bundleFile('one', {}, { 'icon.svg': '<svg/>' }));
    await tab.install(await bundleFile('two'));
    await tab.install(await bundleFile('three', { permissions: ['clipboard'] }));
    await tab.install(await bundleFile('two'));
    await tab.install(await bundleFile('one'), { catalog });
    await tab.install(await bundleFile('one', { version: '2.0.0' }), { catalog });
    await tab.install(await bundleFile('four', { permissions: ['files'] }), { consented: true });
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
    await expect(tab.install(await bundleFile('note'))).rejects.toMatchObject({ code: 'consent_declined' });
    expect(await tab.database.list('')).toEqual([]);
    await tab.install(await bundleFile('note'));
    expect(tab.consent.mock.lastCall[0].firstCode).toBe(true);
  });

  it('is not reached by a bundle that is refused', async () => {
    const tab = await openTab();
    await tab.install(await bundleFile('note', CURSORS));
    const verify = () => {
      throw new Error('Not the listed version');
    };
    const twin = await tab.readBundle(await bundleFile('twin'));
    await expect(tab.install(await bundleFile('note'))).rejects.toMatchObject({ code: 'slug_exists' });
    await expect(tab.installAll([twin, twin])).rejects.toMatchObject({ code: 'slug_exists' });
    await expect(tab.install(twin, { verify })).rejects.toThrow('Not the listed version');
    await expect(tab.install(new File(['hello'], 'a.wp'))).rejects.toMatchObject({ code: 'invalid_zip' });
    await expect(tab.install('a.wp')).rejects.toMatchObject({ code: 'invalid_arguments' });
    const guest = await openTab({ canInstall: false });
    for (const refused of [() => guest.install(twin), () => guest.uninstall('note')]) {
      await expect(refused()).rejects.toMatchObject({ code: 'missing_capability' });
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
    const entry = await update(tab, '2.0.0', { permissions: ['files', 'links'] });
    expect(tab.consent.mock.lastCall[0].bundles[0].asks).toEqual(['links']);
    expect(entry.grants).toEqual(['files', 'links', 'network:https://example.com']);
    expect(await valuesOf(tab, 'note')).toEqual({ text: 'mine' });
  });

  it('is on trial, and rolls back one version without what the user has since taken away', async () => {
    const tab = await openTab();
    await update(tab, '1.0.0');
    await update(tab, '2.0.0', { permissions: ['files', 'queue'] });
    expect(await update(tab, '3.0.0', { permissions: ['files', 'queue'] })).toMatchObject({ onTrial: true });
    expect(await tab.database.list('files/')).toHaveLength(2);
    await tab.confirmUpdate('note');
    expect(tab.installed.value[0].onTrial).toBeUndefined();
    await tab.setPermission('note', 'files', false);
    await tab.rollBack('note');
    expect(tab.installed.value[0]).toMatchObject({ grants: ['queue'], rolledBackFrom: '3.0.0' });
    expect(await codeOf(tab)).toBe('// note 2.0.0');
    expect(await tab.database.list('files/')).toHaveLength(1);
    await expect(tab.rollBack('note')).rejects.toMatchObject({ code: 'not_found' });
  });
});

describe('uninstalling', () => {
  it('keeps data unless told, and then drops what a teardown saves too', async () => {
    const [tab, other] = [await openTab(), await openTab()];
    await tab.install(await bundleFile('note'));
    tab.layout.add('odd/note');
    const running = await other.data.open('note', 'odd/note');
    running.write('text', 'mine');
    await tab.uninstall('note');
    expect([tab.layout.cards.value, await valuesOf(tab, 'note')]).toEqual([[], { text: 'mine' }]);

    await tab.install(await bundleFile('note'));
    await tab.uninstall('note', { deleteData: true });
    await expect.poll(() => running.values.size + other.installed.value.length).toBe(0);
    running.write('text', 'saved in teardown');
    await other.database.get('any');
    expect(await valuesOf(await openTab(), 'note')).toEqual({});

    await tab.install(await bundleFile('note'));
    await expect.poll(() => other.installed.value.length).toBe(1);
    running.write('text', 'anew');
    expect(await valuesOf(await openTab(), 'note')).toEqual({ text: 'anew' });
    await expect(tab.uninstall('absent')).rejects.toMatchObject({ code: 'not_installed' });
  });

  it('takes a bundle out of use, and with its data forgets its preferences, leases and usage too', async () => {
    const tab = await openTab();
    const file = await bundleFile('note');
    await tab.install(file);
    const others = { iconSet: 'other', 'window:other': { x: 2 } };
    const lists = { windows: ['note', 'other'], minimized: ['note'], pinned: ['other', 'note'] };
    const own = { 'window:note': { x: 1 }, 'ignored:note': ['files'] };
    for (const pref of Object.entries({ scene: 'note', ...others, ...lists, ...own })) tab.prefs.set(...pref);
    const prefs = () => Object.fromEntries(tab.prefs.names().map((name) => [name, tab.prefs.get(name)]));
    const minuteIn = (slug, day) => {
      const noon = new Date(2026, 0, day, 12).getTime();
      return splitIntoSpans({ slug, name: slug, category: '' }, noon, noon + 60_000);
    };
    await addSpans(tab.database, [...minuteIn('note', 1), ...minuteIn('note', 2), ...minuteIn('other', 2)]);
    await tab.database.write([['queue-leases/note', { version: 1, leases: {} }]]);

    await tab.uninstall('note');
    expect(prefs()).toEqual({ ...others, ...lists, ...own, windows: ['other'] });
    expect(await readSpans(tab.database)).toHaveLength(3);

    await tab.install(file);
    await tab.uninstall('note', { deleteData: true });
    expect(prefs()).toEqual({ ...others, windows: ['other'], minimized: [], pinned: ['other'] });
    expect(await tab.database.list('')).toEqual([
      ['usage/2026-01-02', { version: 1, stints: minuteIn('other', 2) }],
    ]);
  });
});

describe.each(['throw', 'abort'])('with a fault (%s) at each step, nothing changes in', (how) => {
  const read = async (tab, slug) => tab.readBundle(await bundleFile(slug));
  it.each([
    ['install', 2, async (tab) => tab.install(await bundleFile('other'))],
    ['several installs', 4, async (tab) => tab.installAll([await read(tab, 'a'), await read(tab, 'b')])],
    ['replace', 4, async (tab) => tab.install(await bundleFile('note', { version: '9.0.0' }))],
    ['update', 3, (tab) => update(tab, '3.0.0')],
    ['roll-back', 2, (tab) => tab.rollBack('note')],
    ['uninstall', 4, (tab) => tab.uninstall('note', { deleteData: true })],
    ['restore', 4, async (tab) => tab.restore(await tab.backUp())],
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
      const mend = breakWrites(step, how);
      await expect(act(tab)).rejects.toMatchObject({ code: 'quota_exceeded' });
      mend();
      expect(await state()).toEqual(before);
      expect([await codeOf(tab), await valuesOf(tab, 'note')]).toEqual(['// note 2.0.0', { text: 'mine' }]);
    }
    // There is no further step to break.
    breakWrites(steps, how);
    await act(tab);
    expect(await state()).not.toEqual(before);
  });
});

it('two tabs agree on installs and grants, and an untouched entry stays the same object', async () => {
  const [left, right] = [await openTab(), await openTab()];
  await Promise.all([left.install(await bundleFile('a')), right.install(await bundleFile('b'))]);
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
  await (await openTab()).install(await bundleFile('note'));
  expect(persist).toHaveBeenCalledOnce();
});

it('gives files their media types, and art only as an image', async () => {
  const tab = await openTab();
  const svg = '<svg viewBox="0 0 20 10"><script>alert(1)</script></svg>';
  const big = 'abc'.repeat(2_000_000);
  const entry = await tab.install(
    await bundleFile('note', {}, { 'icon.svg': svg, 'a.html': big, 'b.png': '' }),
  );
  const page = unpackFiles(await tab.readFiles(entry)).get('a.html');
  expect([page.type, (await page.text()) === big]).toEqual(['text/html', true]);
  const wrapper = decodeURIComponent(await tab.imageUrl('note', 'icon.svg'));
  expect(wrapper).toMatch(/^data:image\/svg\+xml,<svg [^<]*viewBox="0 0 20 10"><image [^<]*\/><\/svg>$/);
  expect(await tab.imageUrl('note', 'b.png')).toMatch(/^blob:/);
  expect(await tab.imageUrl('note', 'a.html')).toBeUndefined();
});
