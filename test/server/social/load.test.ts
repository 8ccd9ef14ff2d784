// What one member can make the server, and the others' widgets, do.
import { expect, test, vi } from 'vitest';
import { editSocial } from '../../../src/server/social/log.ts';
import { startWithPeople } from './helpers.ts';

const WAIT = { interval: 5, timeout: 10_000 };

test('a socket that catches up does not hold up the others', async () => {
  const { server, ana, ben, cy } = await startWithPeople();
  const watcher = await ben.connect();
  const old = watcher.getCursor();
  const { id } = await ana.post('old');
  await editSocial(server.context, async ({ log }) => {
    for (let n = 0; n < 900; n++) await log({ type: 'item', id });
  });
  await watcher.settle();
  const late = await cy.connect(old);
  const heardByThen = new Promise((resolve) =>
    watcher.socket.on('message', (data) => String(data).includes('"live"') && resolve(late.messages.length)),
  );
  await ana.say('live');
  expect(await heardByThen).toBeLessThan(900);
  await vi.waitFor(() => expect(late.events('message')).toHaveLength(1), WAIT);
  expect(late.events('post', 'message').map(({ type }) => type)).toEqual([
    ...Array(901).fill('post'),
    'message',
  ]);
});

test('sockets cannot be opened and closed without end', async () => {
  const { ana, ben } = await startWithPeople({ limits: { socialConnects: 2 } });
  for (let n = 0; n < 2; n++) (await ana.connect()).socket.close();
  await expect(ana.connect()).rejects.toThrow('429');
  await ben.connect();
});

test('a member can make others read again only a few times, and never someone who has blocked them', async () => {
  const { ana, ben, cy } = await startWithPeople({ limits: { socialResets: 3 } });
  await ben.block(ana);
  const [bens, cys] = [await ben.connect(), await cy.connect()];
  await ana.call('DELETE', '/items');
  await ana.say('regretted');
  await ana.call('DELETE', '/items');
  await Promise.all([bens.settle(), cys.settle()]);
  expect([bens.events('reset').length, cys.events('reset').length]).toEqual([0, 1]);

  await ana.block(cy);
  await ana.call('DELETE', `/blocks/${cy.id}`);
  await ana.block(cy);
  for (const path of ['/items', `/blocks/${cy.id}`])
    expect((await ana.attempt('DELETE', path)).status).toBe(429);
});

test('a member starts only so many rooms, and is shown in only so many', async () => {
  const { ana, ben } = await startWithPeople({ limits: { socialNewRooms: 2 } });
  await ben.say('first', { room: 'c' });
  for (const room of ['a', 'a', 'b', 'c']) await ana.say('hello', { room });
  expect((await ana.attempt('POST', '/messages', { room: 'd', text: 'hello' })).status).toBe(429);

  for (const device of ['phone', 'laptop']) {
    const rooms = Array.from({ length: 20 }, (_, n) => `${device} ${n}`);
    await ana.call('PUT', `/connections/${(await ana.connect()).id}`, { rooms });
  }
  expect((await ben.get('/online')).items[0].rooms).toHaveLength(20);
});

test('a member cannot announce new names without end', async () => {
  const { server, ana } = await startWithPeople({ limits: { renames: 1 } });
  const rename = async (name) =>
    (await server.request('PATCH', '/account', { token: ana.token, body: { name } })).status;
  expect([await rename('one'), await rename('two')]).toEqual([200, 429]);
});
