// @vitest-environment happy-dom
import { expect, test, vi } from 'vitest';
import { addDesktopApi } from '../../../src/formats/odd/desktop-api.ts';
import { provideOddGlobals } from '../../../src/formats/odd/globals.ts';
import createDesktopService from '../../../src/services/desktop/service.ts';
import { createManifest, openTab } from '../../services/rig.ts';

/** The API, joined to the real service. */
async function setUp({ allowed = true, type = 'scene', grants = [] } = {}) {
  const manifests = ['dawn', 'dusk'].map((slug) =>
    createManifest(slug, { type, permissions: allowed ? ['desktop'] : grants }),
  );
  const { host, start } = await openTab(manifests);
  const { prefs } = host;
  prefs.set('scene', 'dawn');
  host.use.mockImplementation((slug) => prefs.set('scene', slug));
  const { guest, denied, errors, stop } = await start('dawn');
  for (const name of ['__odd', 'odd']) delete window[name];
  const report = vi.fn(guest.report);
  const { __odd: odd } = provideOddGlobals({ report });
  addDesktopApi({ ...guest, report });
  return { ...odd, prefs, host, report, denied, errors, stop };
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

test('tidying is passed on to the desktop', async () => {
  const { api, host } = await setUp();
  api.tidyWidgets();
  await expect.poll(() => host.getService(createDesktopService).tidyRequests.value).toBe(1);
});

test('without the permission, every change is denied', async () => {
  const { api, denied, errors } = await setUp({ allowed: false });
  const results = [
    api.setScene('dusk'),
    api.setShuffle({ enabled: true }),
    api.resetDecorations(),
    api.tidyWidgets(),
    api.openPanel(),
  ];
  expect(results).toEqual([false, false, false, false, false]);
  await expect.poll(() => errors.length).toBe(5);
  expect(denied).toEqual(Array(5).fill('desktop'));
  expect(api.currentScene()).toBe('dawn');
});

test("the user's own changes arrive until the frame is removed", async () => {
  const { api, prefs, stop } = await setUp();
  prefs.set('scene', 'uninstalled');
  expect(api.currentScene()).toBe('');
  stop();
  prefs.set('scene', 'dusk');
  expect(api.currentScene()).toBe('');
});

test('other widgets are listed only with a permission, and trying to add one asks for it', async () => {
  const slugs = ({ api }) => api.installedWidgets().map(({ slug }) => slug);
  const restricted = await setUp({ type: 'widget', allowed: false });
  expect([slugs(restricted), restricted.api.mountWidget('dusk')]).toEqual([['dawn'], false]);
  await expect.poll(() => restricted.denied).toEqual(['desktop']);
  expect(slugs(await setUp({ type: 'widget', allowed: false, grants: ['installed'] }))).toEqual([
    'dawn',
    'dusk',
  ]);
  expect(slugs(await setUp({ type: 'widget' }))).toEqual(['dawn', 'dusk']);
});
