import { expect, test } from 'vitest';
import {
  isPinned,
  openWindows,
  raise,
  setPinned,
  shownWindows,
  storedPlace,
} from '../../../src/desktop/apps/window-state.ts';
import { fakeRegistry } from './fake-registry.ts';

test('damaged prefs and uninstalled apps are passed over', () => {
  const registry = fakeRegistry('app', ['a', 'b'], {
    windows: ['b', 7, 'gone', 'a', 'b'],
    minimized: 'a',
    'window:a': { x: 'left', y: 0, width: 1, height: 1 },
  });
  expect(shownWindows(registry)).toEqual(['b', 'a']);
  expect(storedPlace(registry.prefs, 'a')).toBeUndefined();
});

test('raising neither reopens a closed window nor moves a minimised one', () => {
  const registry = fakeRegistry('app', ['a', 'b', 'c', 'd'], { windows: ['a', 'b', 'c'], minimized: ['b'] });
  for (const slug of ['a', 'b', 'd']) raise(registry, slug);
  expect(openWindows(registry)).toEqual(['b', 'c', 'a']);
});

test("the user's pinning outranks the manifest's", () => {
  const { prefs } = fakeRegistry('app', []);
  const apps = [true, false].map((taskbar) => ({ slug: String(taskbar), surfaces: { taskbar } }));
  expect(apps.map((app) => isPinned(prefs, app))).toEqual([true, false]);
  for (const app of apps) setPinned(prefs, app.slug, !app.surfaces.taskbar);
  expect(apps.map((app) => isPinned(prefs, app))).toEqual([false, true]);
});
