import { expect, test } from 'vitest';
import { delayMessages } from '../../store/browser.ts';
import { createManifest, openTab } from '../rig.ts';

test('a damaged to-do does not affect the others', async () => {
  const tab = await openTab([createManifest('lens', { permissions: ['todos', 'todos-write'] })]);
  const items = [{ id: -1, text: 'Buy milk', done: false, createdAt: 0 }, { id: -2 }];
  for (const item of items) tab.host.prefs.set(`todo:${item.id}`, item);
  const { call } = await tab.start('lens');
  await call('todos.add', { text: 'Walk' });
  expect(await call('todos.list', {})).toMatchObject([{ text: 'Buy milk' }, { text: 'Walk' }]);
});

test('to-dos that two tabs add and tick at once are all kept', async () => {
  const left = await openTab([createManifest('lens', { permissions: ['todos', 'todos-write'] })]);
  const { call } = await left.start('lens');
  const { id } = await call('todos.add', { text: 'Buy milk' });
  const right = await (await left.another()).start('lens');
  const deliver = delayMessages();
  await call('todos.add', { text: 'Walk' });
  await right.call('todos.add', { text: 'Read' });
  await right.call('todos.toggle', { id });
  deliver();
  const list = async (frame) => (await frame('todos.list', {})).map(({ text, done }) => `${text} ${done}`);
  await expect
    .poll(async () => (await list(call)).sort())
    .toEqual(['Buy milk true', 'Read false', 'Walk false']);
  await expect.poll(() => list(right.call)).toEqual(await list(call));
});
