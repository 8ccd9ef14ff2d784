// @vitest-environment happy-dom
import { signal } from '@preact/signals';
import { expect, test, vi } from 'vitest';
import addDesktopApi from '../../../src/formats/odd/desktop-api.ts';
import { provideOddGlobals } from '../../../src/formats/odd/globals.ts';
import createDesktopService from '../../../src/services/desktop/service.ts';
import { fakeRegistry } from '../../desktop/apps/fake-registry.ts';

/** The API, joined to the real service. */
async function setUp({ allowed = true, type = 'scene', grants = [] } = {}) {
  const { prefs, host } = fakeRegistry(type, ['dawn', 'dusk'], { scene: 'dawn' });
  const cards = signal([{ id: 'a', position: { x: 1, y: 1 } }, { id: 'b' }]);
  const layout = { cards, update: vi.fn() };
  const { methods } = createDesktopService({
    ...host,
    prefs,
    layout,
    use: (slug) => prefs.set('scene', slug),
  });
  const listeners = {};
  const life = new AbortController();
  const caller = {
    slug: 'dawn',
    signal: life.signal,
    has: (grant) => allowed || grants.includes(grant),
    send: (name, data) => listeners[name]?.(data),
  };
  const report = vi.fn();
  for (const name of ['__odd', 'odd']) delete window[name];
  const { __odd: odd } = provideOddGlobals({ report });
  await addDesktopApi({
    manifest: { type: 'widget' },
    report,
    on: (name, listener) => Object.assign(listeners, { [name]: listener }),
    async call(name, args) {
      const method = methods[name.replace('desktop.', '')];
      await Promise.resolve();
      if (method.permission && !allowed) throw new Error('Denied');
      return method.run(caller, method.args.parse(args));
    },
  });
  return { ...odd, prefs, layout, report, life };
}

test('a change shows at once, reaches the desktop, and is announced once', async () => {
  const { api, store, prefs } = await setUp();
  const changed = vi.fn();
  api.onSceneChange(changed);
  expect([api.setScene('dawn'), api.shuffle(), api.currentScene()]).toEqual([false, true, 'dusk']);
  await expect.poll(() => prefs.get('scene')).toBe('dusk');
  expect(changed.mock.calls).toEqual([['dusk']]);
  expect(store.get('user.wallpaper')).toBe('dusk');
});

test('savePrefs applies what it knows, and logs the rest', async () => {
  const { api, prefs, report } = await setUp();
  const saved = await new Promise((done) =>
    api.savePrefs({ wallpaper: 'none', shuffle: { enabled: true, minutes: 9999 }, screensaver: {} }, done),
  );
  expect(saved.shuffle).toEqual({ enabled: true, minutes: 240 });
  await expect.poll(() => [prefs.get('scene'), prefs.get('shuffle')]).toEqual([undefined, saved.shuffle]);
  expect(report.mock.calls).toMatchObject([
    [{ code: 'not_available', message: expect.stringContaining('screensaver') }],
  ]);
});

test('tidying docks the floating cards', async () => {
  const { api, layout } = await setUp();
  api.tidyWidgets();
  await expect.poll(() => layout.update.mock.calls).toEqual([['a', { position: undefined }]]);
});

test('without the permission, every change is refused', async () => {
  const { api, report } = await setUp({ allowed: false });
  const results = [
    api.setScene('dusk'),
    api.setShuffle({ enabled: true }),
    api.resetDecorations(),
    api.tidyWidgets(),
    api.openPanel(),
  ];
  expect(results).toEqual([false, false, false, false, false]);
  await expect.poll(() => report.mock.calls.length).toBe(5);
  expect(api.currentScene()).toBe('dawn');
});

test("the user's own changes arrive until the frame goes", async () => {
  const { api, prefs, life } = await setUp();
  prefs.set('scene', 'uninstalled');
  expect(api.currentScene()).toBe('');
  life.abort();
  prefs.set('scene', 'dusk');
  expect(api.currentScene()).toBe('');
});

test('other widgets are listed only with a permission, which trying to add one asks for', async () => {
  const slugs = ({ api }) => api.installedWidgets().map(({ slug }) => slug);
  const blind = await setUp({ type: 'widget', allowed: false });
  expect([slugs(blind), blind.api.mountWidget('dusk')]).toEqual([['dawn'], false]);
  await expect.poll(() => blind.report.mock.lastCall?.[0].message).toBe('Denied');
  expect(slugs(await setUp({ type: 'widget', allowed: false, grants: ['installed'] }))).toEqual([
    'dawn',
    'dusk',
  ]);
  expect(slugs(await setUp({ type: 'widget' }))).toEqual(['dawn', 'dusk']);
});
