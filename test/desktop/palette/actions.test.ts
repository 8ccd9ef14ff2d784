import { signal } from '@preact/signals';
import { expect, test, vi } from 'vitest';
import { getActions } from '../../../src/desktop/palette/actions.ts';
import { createManifest } from '../../services/rig.ts';

function setUp({ safe = false } = {}) {
  const views = [{ name: 'main', kind: 'fullscreen', title: 'Board' }];
  const manifests = [
    createManifest('chess', { type: 'app', views, commands: [{ id: 'new', title: 'New game' }] }),
    createManifest('dunes', { type: 'scene' }),
    createManifest('rain', { type: 'scene' }),
  ];
  const registry = {
    safe,
    runnable: signal(manifests.map((manifest) => ({ manifest }))),
    fullscreenView: signal(),
    layout: { cards: signal([]), pages: { list: signal([]), currentId: signal('home') } },
    widgets: signal([]),
    theme: { mode: signal('light') },
    inUse: ({ slug }) => slug === 'rain',
    use: vi.fn(),
    stopUsing: vi.fn(),
  };
  const desktop = { registry, board: {}, openShop: vi.fn() };
  return { desktop, registry, find: (title) => getActions(desktop).find((action) => action.title === title) };
}

test('actions open an app, switch scenes on and off, and open a page of the Shop', () => {
  const { desktop, registry, find } = setUp();
  for (const title of ['Open chess', 'Use dunes', 'Stop using rain', 'Shop: Backup']) find(title).run();
  expect(registry.use.mock.calls).toEqual([['chess'], ['dunes']]);
  expect(registry.stopUsing.mock.calls).toEqual([['rain']]);
  expect(desktop.openShop.mock.calls).toEqual([[{ page: 'backup' }]]);
});

test('a fullscreen view is offered only while none is open', () => {
  const { registry, find } = setUp();
  find('Open chess fullscreen').run();
  expect(registry.fullscreenView.value).toEqual({ slug: 'chess', cardId: 'odd/chess', view: 'main' });
  expect(find('Open chess fullscreen')).toBeUndefined();
});

test('safe mode offers no commands or views', () => {
  expect(setUp().find('New game').group).toBe('chess');
  const { find } = setUp({ safe: true });
  expect([find('New game'), find('Open chess fullscreen')]).toEqual([undefined, undefined]);
});

test("an administrator's sections of Settings are offered to an administrator only", () => {
  const { desktop, find } = setUp();
  const user = signal({ role: 'member' });
  desktop.server = { client: signal({ user, status: signal({ state: 'synced' }) }) };
  desktop.settingsSection = signal();
  expect([find('Settings: Social').group, find('Settings: Connectors')]).toEqual(['Account', undefined]);
  user.value = { role: 'admin' };
  find('Settings: Connectors').run();
  expect(desktop.settingsSection.value).toBe('connectors');
});
