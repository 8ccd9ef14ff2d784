import { expect, test } from 'vitest';
import {
  getOpenWindows,
  getVisibleWindows,
  raiseWindow,
  readWindowState,
} from '../../../src/desktop/apps/window-state.ts';
import { createFakeRegistry } from '../fake-registry.ts';

test('damaged prefs and uninstalled apps are ignored', () => {
  const registry = createFakeRegistry('app', ['a', 'b'], {
    windows: ['b', 7, 'gone', 'a', 'b'],
    minimized: 'a',
    'window:a': { x: 'left', y: 0, width: 1, height: 1 },
  });
  expect(getVisibleWindows(registry)).toEqual(['b', 'a']);
  expect(readWindowState(registry.prefs, 'a')).toBeUndefined();
});

test('raising neither reopens a closed window nor moves a minimised one', () => {
  const registry = createFakeRegistry('app', ['a', 'b', 'c', 'd'], {
    windows: ['a', 'b', 'c'],
    minimized: ['b'],
  });
  for (const slug of ['a', 'b', 'd']) raiseWindow(registry, slug);
  expect(getOpenWindows(registry)).toEqual(['b', 'c', 'a']);
});
