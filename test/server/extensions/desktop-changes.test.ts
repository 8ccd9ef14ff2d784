import { expect, test } from 'vitest';
import { startExtensions } from './helpers.ts';

test('only so many deleted widgets wait for a desktop, and those that it may not have seen give way', async () => {
  const { server, create, send } = await startExtensions();
  const take = async () => (await send('POST', '/desktop-changes/take')).body.changes.map(({ id }) => id);
  const [seen, deleted] = [await create('widget', 'seen'), await create('widget', 'deleted')];
  await take();
  await send('DELETE', `/extensions/${seen.id}`);
  const waiting = await create('widget', 'waiting', {}, { enabled: true });
  const { db } = server.context;
  const { user_id } = await db.selectFrom('desktop_changes').select('user_id').executeTakeFirstOrThrow();
  const rows = Array.from({ length: 1100 }, (_, n) => ({
    extension_id: `gone${n}`,
    user_id,
    was_enabled: 1 as const,
  }));
  await db.insertInto('desktop_changes').values(rows).execute();
  await send('DELETE', `/extensions/${deleted.id}`);
  const ids = await take();
  expect(ids).toHaveLength(1001);
  expect(ids).toEqual(expect.arrayContaining([seen.id, deleted.id, waiting.id]));
});
