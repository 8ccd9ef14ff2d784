import { signal } from '@preact/signals';
import { expect, test, vi } from 'vitest';
import { createManifest, openTab, press } from './rig.ts';

async function desktop(permissions, page = {}) {
  const { host, start } = await openTab([createManifest('asker', { permissions, type: 'app' })]);
  Object.assign(host, { hostData: page, use: vi.fn() });
  host.layout.enabled = signal([]);
  return { host, start, frame: await start('asker') };
}

const PAGE = {
  user: { displayName: 'Ada' },
  conversations: async () => [{ id: 'c' }],
  projects: () => [{ id: 'p' }],
  models: () => [{ key: 'm' }],
  messages: (id) => [{ id: `${id}-1` }],
};
const METHODS = ['displayName', 'conversations', 'projects', 'models', 'messages'];
const PERMISSIONS = ['profile', 'conversations', 'projects', 'models'];
const callAll = (frame) =>
  Promise.all(
    METHODS.map((name) => frame.call(`page.${name}`, { conversationId: 'c' }).catch(({ code }) => code)),
  );

test('the page’s data is returned with a permission, denied without one, and empty if it is not shared', async () => {
  expect(await callAll((await desktop(PERMISSIONS, PAGE)).frame)).toEqual([
    'Ada',
    [{ id: 'c' }],
    [{ id: 'p' }],
    [{ key: 'm' }],
    [{ id: 'c-1' }],
  ]);
  expect(await callAll((await desktop([], PAGE)).frame)).toEqual(METHODS.map(() => 'permission_denied'));
  expect(await callAll((await desktop(PERMISSIONS)).frame)).toEqual(['', [], [], [], 'not_found']);
});

test('events reach only a frame with the permission for their topic, while it runs', async () => {
  const listeners = new Set();
  const onEvent = (listener) => listeners.add(listener) && (() => listeners.delete(listener));
  const { host, frame } = await desktop(['events', 'projects', 'installed'], { onEvent });
  const topics = [];
  frame.guest.channel('page').on('event', ({ topic }) => topics.push(topic));
  await frame.call('page.watch', {});
  for (const topic of ['conversation.created', 'project.created', 'other']) [...listeners][0](topic, 1);
  host.runnable.value = [...host.runnable.value, { manifest: createManifest('new'), grants: [] }];
  host.layout.enabled.value = ['odd/new'];
  expect(topics).toEqual(['project.created', 'bundle.installed', 'bundle.enabled']);
  expect(await frame.call('page.widgets', {})).toMatchObject([{ slug: 'new' }]);
  frame.stop();
  expect(listeners.size).toBe(0);
});

test('a view opens its app’s window only while it is the active frame', async () => {
  const { host, start } = await desktop([]);
  const bar = await start('asker', { view: 'bar' });
  await expect(bar.call('self.show', {})).rejects.toMatchObject({ code: 'permission_denied' });
  press(host, bar.caller);
  await bar.call('self.show', {});
  expect(host.use.mock.calls).toEqual([['asker']]);
});
