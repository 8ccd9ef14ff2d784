import { expect, test } from 'vitest';
import { createManifest, openTab } from '../rig.ts';

test('a damaged to-do does not affect the others', async () => {
  const tab = await openTab([createManifest('lens', { permissions: ['todos', 'todos-write'] })]);
  const items = [{ id: -1, text: 'Buy milk', done: false, createdAt: 0 }, { id: -2 }];
  tab.host.prefs.set('todos', { version: 1, items });
  const { call } = await tab.start('lens');
  await call('todos.add', { text: 'Walk' });
  expect(await call('todos.list', {})).toMatchObject([{ text: 'Buy milk' }, { text: 'Walk' }]);
});
