import { readdirSync } from 'node:fs';
import { signal } from '@preact/signals';
import { expect, it, vi } from 'vitest';
import { getOpenWindows, getVisibleWindows, readWindowState } from '../../src/desktop/apps/window-state.ts';
import { getIgnoredPermissions } from '../../src/desktop/permissions/ignored-permissions.ts';
import { startShuffle } from '../../src/desktop/wallpaper/shuffle.ts';
import { createCatalogClient } from '../../src/installer/catalogs/client.ts';
import { getThemeColors } from '../../src/registry/run/appearance.ts';
import { createCrashGuard, getCrashKey } from '../../src/registry/run/crash-guard.ts';
import { createTheme } from '../../src/registry/theme.ts';
import { createUse } from '../../src/registry/use.ts';
import { createShop } from '../../src/shop/create-shop.tsx';
import { isPinned } from '../../src/store/pins.ts';
import { PREF_NAMES } from '../../src/store/pref-names.ts';
import { createToastQueue } from '../../src/ui/toast-queue.ts';
import { createTestRow } from '../catalog/publisher.ts';
import { openTab } from './browser.ts';
import { fillBrowser, sample } from './samples.ts';

const TYPES = {
  dawn: 'scene',
  dusk: 'scene',
  pebbles: 'icon-set',
  ink: 'cursor-set',
  board: 'app',
  mail: 'app',
};
const MANIFESTS = Object.entries(TYPES).map(([slug, type]) => ({
  slug,
  type,
  surfaces: { taskbar: slug === 'mail' },
}));
const NEVER_ABORTS = new AbortController().signal;

async function openSample() {
  await fillBrowser('prefs-1.json');
  const records = signal(MANIFESTS.map((manifest) => ({ manifest, catalog: 'https://example.com/' })));
  return { ...(await openTab()), installed: records, runnable: records, previewedScene: signal() };
}

it('every preference has a sample', () => {
  const sampled = readdirSync('test/store/samples')
    .filter((name) => name.endsWith('.json'))
    .map((name) => JSON.parse(sample(name)))
    .flatMap((stored) => Object.keys({ ...stored.localStorage, ...stored.indexedDB }))
    .flatMap((key) => key.match(/^(?:deskshop\/)?pref\/(\w+:?)/)?.[1] ?? []);
  const listsOfVersion1 = ['pinned', 'unpinned', 'todos', 'usageGoals'];
  expect([...new Set(sampled)].sort()).toEqual(
    [...Object.values(PREF_NAMES).flat(), ...listsOfVersion1].sort(),
  );
});

it('opens the theme, what is applied, windows, pins and ignored permissions in format 1', async () => {
  const registry = await openSample();
  const { prefs } = registry;
  vi.stubGlobal('matchMedia', () => new EventTarget());
  expect(createTheme(prefs, 'light', NEVER_ABORTS).mode.value).toBe('dark');
  const slugsWhere = (predicate) => MANIFESTS.filter(predicate).map(({ slug }) => slug);
  expect(slugsWhere(createUse(registry, registry).inUse)).toEqual([
    'dawn',
    'pebbles',
    'ink',
    'board',
    'mail',
  ]);
  expect([getOpenWindows(registry), getVisibleWindows(registry)]).toEqual([['mail', 'board'], ['board']]);
  expect(slugsWhere((manifest) => isPinned(prefs, manifest))).toEqual(['board']);
  expect(readWindowState(prefs, 'board')).toEqual({
    box: { x: 40, y: 24, width: 640, height: 480 },
    maximized: true,
    area: '1280x700',
  });
  expect(getIgnoredPermissions(prefs, 'note')).toEqual(['network:https://example.com']);
});

it('resumes a shuffle in format 1, twenty minutes into its thirty', async () => {
  const registry = await openSample();
  vi.useFakeTimers({ now: Date.UTC(2026, 11, 21, 12, 20) });
  vi.stubGlobal('document', new EventTarget());
  const stop = startShuffle(registry);
  const scenes = [9, 1].map(
    (minutes) => vi.advanceTimersByTime(minutes * 60_000) && registry.prefs.get('scene'),
  );
  stop();
  expect(scenes).toEqual(['dawn', 'dusk']);
});

it('does not repeat an update that was announced in format 1', async () => {
  await fillBrowser('prefs-1.json');
  const tab = await openTab();
  const catalog = 'https://example.com/registry.json';
  const installed = signal([{ manifest: { slug: 'note', name: 'Note', version: '1.0.0' }, catalog }]);
  const toasts = createToastQueue();
  vi.stubGlobal('document', { baseURI: catalog });
  const client = createCatalogClient(
    { ...tab, installed },
    { store: tab, prompts: createShop(toasts).prompts, catalogs: [{ url: catalog }] },
  );
  const toastsAfterRelease = async (version) => {
    vi.stubGlobal('fetch', async () =>
      Response.json({ version: 1, bundles: [createTestRow('note', { version })] }),
    );
    await client.checkForUpdates();
    expect(client.updates.value).toHaveLength(1);
    return toasts.list.value;
  };
  expect(await toastsAfterRelease('1.2.0')).toEqual([]);
  expect(await toastsAfterRelease('1.3.0')).toMatchObject([{ text: 'Note has an update.' }]);
});

it('explains a revocation that was still unseen in format 1, and no other', async () => {
  await fillBrowser('prefs-1-unexplained.json');
  const records = ['board', 'mail'].map((slug) => ({ manifest: { slug, name: slug }, revoked: 'Broken' }));
  const registry = { ...(await openTab()), installed: signal(records) };
  const toasts = createToastQueue();
  createCatalogClient(registry, { store: registry, prompts: createShop(toasts).prompts });
  expect(toasts.list.value).toMatchObject([{ text: expect.stringMatching(/^board was switched off/) }]);
  toasts.list.value[0].onSeen();
  expect(registry.prefs.get('unexplained:board')).toBeUndefined();
});

it('blocks a card that has a crash marker in format 1', async () => {
  await openSample();
  const name = getCrashKey({ slug: 'note', cardId: 'odd/note' });
  expect(createCrashGuard('').isBlocked(name, '218a5246daf1bc457ad76ebccbac0486')).toBe(true);
});

it("opens a theme extension's colours, and gives them to widgets", async () => {
  await fillBrowser('prefs-2-theme.json');
  const { prefs } = await openTab();
  vi.stubGlobal('matchMedia', () => new EventTarget());
  const theme = createTheme(prefs, 'light', NEVER_ABORTS);
  expect(theme.mode.value).toBe('dark');
  expect(getThemeColors(theme)).toMatchObject({ card: '#19302a', primary: '#5fd3a5', foreground: '#f4f4f7' });
  for (const style of ['--ds-card:url(https://example.com/a);', 'display:none;', 5]) {
    prefs.set('customTheme', { name: 'damaged', mode: 'dark', style });
    expect([theme.custom.value, theme.mode.value]).toEqual([undefined, 'light']);
  }
});
