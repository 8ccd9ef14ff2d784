import { signal } from '@preact/signals';
import { expect, test, vi } from 'vitest';
import { manifestOf, openTab } from './rig.ts';

async function desktop(permissions, page = {}) {
  const { host, start } = await openTab([manifestOf('asker', { permissions, type: 'app' })]);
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
const GRANTS = ['profile', 'conversations', 'projects', 'models'];
const askAll = (frame) =>
  Promise.all(
    METHODS.map((name) => frame.call(`page.${name}`, { conversationId: 'c' }).catch(({ code }) => code)),
  );

test('the page’s data is given with a grant, refused without, and empty where there is none', async () => {
  expect(await askAll((await desktop(GRANTS, PAGE)).frame)).toEqual([
    'Ada',
    [{ id: 'c' }],
    [{ id: 'p' }],
    [{ key: 'm' }],
    [{ id: 'c-1' }],
  ]);
  expect(await askAll((await desktop([], PAGE)).frame)).toEqual(METHODS.map(() => 'permission_denied'));
  expect(await askAll((await desktop(GRANTS)).frame)).toEqual(['', [], [], [], 'not_found']);
});

test('events reach only a frame with the grant for their subject, while it lives', async () => {
  const listeners = new Set();
  const onEvent = (listener) => listeners.add(listener) && (() => listeners.delete(listener));
  const { host, frame } = await desktop(['events', 'projects', 'installed'], { onEvent });
  const topics = [];
  frame.guest.channel('page').on('event', ({ topic }) => topics.push(topic));
  await frame.call('page.watch', {});
  for (const topic of ['conversation.created', 'project.created', 'other']) [...listeners][0](topic, 1);
  host.runnable.value = [...host.runnable.value, { manifest: manifestOf('new'), grants: [] }];
  host.layout.enabled.value = ['odd/new'];
  expect(topics).toEqual(['project.created', 'bundle.installed', 'bundle.enabled']);
  expect(await frame.call('page.widgets', {})).toMatchObject([{ slug: 'new' }]);
  frame.stop();
  expect(listeners.size).toBe(0);
});

test('a view opens its app’s window only when the user has turned to it', async () => {
  const { host, start } = await desktop([]);
  const bar = await start('asker', { view: 'bar' });
  await expect(bar.call('self.show', {})).rejects.toMatchObject({ code: 'permission_denied' });
  host.active.value = bar.caller;
  await bar.call('self.show', {});
  expect(host.use.mock.calls).toEqual([['asker']]);
});
