import { expect, test } from 'vitest';
import { isPinned, setPinned } from '../../src/store/pins.ts';

test("the user's pinning overrides the manifest's", () => {
  const prefs = new Map();
  const apps = [true, false].map((taskbar) => ({ slug: String(taskbar), surfaces: { taskbar } }));
  expect(apps.map((app) => isPinned(prefs, app))).toEqual([true, false]);
  for (const app of apps) setPinned(prefs, app.slug, !app.surfaces.taskbar);
  expect(apps.map((app) => isPinned(prefs, app))).toEqual([false, true]);
});
