// @vitest-environment happy-dom
import { afterEach, expect, test } from 'vitest';
import addOddGlobals from '../../../src/formats/odd/guest.ts';
import { createManifest, openTab } from '../../services/rig.ts';

async function setUp() {
  const { host, start } = await openTab([createManifest('dawn', { type: 'scene' })]);
  const { guest } = await start('dawn');
  addOddGlobals(guest);
  return { prefs: host.prefs, guest };
}

afterEach(() => {
  for (const name of ['__odd', 'odd', 'wp']) delete window[name];
});

test('globals that are first read after a change of the desktop show that change', async () => {
  const { prefs, guest } = await setUp();
  const changed = new Promise((resolve) => guest.channel('desktop').on('changed', resolve));
  prefs.set('scene', 'dawn');
  await changed;
  expect([window.odd.scene, window.__odd.api.currentScene()]).toEqual(['dawn', 'dawn']);
  expect(window.__odd.api.config).toBe(window.odd);
});

test('a bundle can take one of the names for itself, and still use the others', async () => {
  await setUp();
  window.odd = 3;
  expect(window.wp.i18n.__('Hello')).toBe('Hello');
  expect(window.__odd.api.scenes()).toMatchObject([{ slug: 'dawn' }]);
  expect(window.odd).toBe(3);
});

test.each([
  ['wp', { value: Object.freeze({ mine: true }) }],
  ['odd', { get: () => 3 }],
])('a bundle that defines its own %s keeps it, and can still use the others', async (name, descriptor) => {
  await setUp();
  Object.defineProperty(window, name, descriptor);
  const own = window[name];
  expect(window.__odd.api.scenes()).toMatchObject([{ slug: 'dawn' }]);
  expect(window[name]).toBe(own);
});
