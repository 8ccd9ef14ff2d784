import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { editSocial } from '../../../src/server/social/log.ts';
import { startWithPeople } from './helpers.ts';

const getTexts = (socket) => socket.events('message').map(({ message }) => message.text);
const WAIT = { timeout: 10_000 };

test('each socket gets what its user may see, and no more', async () => {
  const { ana, ben, cy, befriend } = await startWithPeople();
  const [bens, cys] = [await ben.connect(), await cy.connect()];
  await ana.connect();
  await befriend(ana, ben);
  await ana.post('public');
  const post = await ana.post('private', 'friends');
  await ana.comment(post, 'private');
  const message = await ana.tell(ben, 'private');
  await ana.react(message);
  await ana.call('POST', '/typing', { userId: ben.id, isTyping: true });
  await bens.settle();
  await ana.call('DELETE', `/items/${message.id}`);
  await ana.call('POST', '/typing', { room: 'global', isTyping: true });
  await Promise.all([bens.settle(), cys.settle()]);

  expect(bens.events('post').map(({ feeds }) => feeds)).toEqual([['public', 'friends'], ['friends']]);
  expect(bens.events('follow', 'notification', 'message', 'reactions', 'deleted', 'typing')).toMatchObject([
    { type: 'follow', follower: { id: ana.id }, isFollowing: true },
    { type: 'notification', notification: { type: 'follow' } },
    { type: 'follow', follower: { id: ben.id } },
    { type: 'message', message: { text: 'private' } },
    { type: 'reactions', item: { isDirect: true }, reactions: { '👍': [ana.id] } },
    { type: 'typing', room: null },
    { type: 'deleted', item: { id: message.id, isDirect: true } },
    { type: 'typing', room: 'global' },
  ]);
  expect(cys.events('follow', 'post', 'message', 'reactions', 'deleted', 'typing')).toMatchObject([
    { type: 'post', post: { text: 'public' }, feeds: ['public'] },
    { type: 'typing', room: 'global' },
  ]);
  expect(JSON.stringify(cys.messages)).not.toContain('private');
});

test('a client that keeps reconnecting gets every message once and in order', async () => {
  const { server, ana, ben, cy } = await startWithPeople();
  let socket = await cy.connect();
  const heard = [];
  const write = async (user) => {
    for (let n = 0; n < 30; n++) await user.say(`${user.id} ${n}`);
  };
  const writing = Promise.all([write(ana), write(ben)]);
  async function reconnect(whileAway = async () => {}) {
    socket.socket.terminate();
    await socket.closed;
    heard.push(...getTexts(socket));
    await whileAway();
    socket = await cy.connect(socket.getCursor());
  }
  for (let n = 0; n < 8; n++) await reconnect();
  await writing;
  await reconnect(async () => {
    await server.restart();
    await ana.call('DELETE', `/items/${(await ana.say('taken back')).id}`);
    await ana.say('while away');
  });
  await socket.settle();
  const stored = (await cy.texts('/messages?room=global&limit=100')).reverse();
  expect(stored).toHaveLength(61);
  expect([...heard, ...getTexts(socket)]).toEqual(stored);
});

test('a cursor that the log does not have gets one reset, and then what is new', async () => {
  const { ana, ben } = await startWithPeople({ limits: { socialEvents: 10, socialTexts: 200 } });
  const old = (await ben.connect()).getCursor();
  const { position } = await ana.say('first');
  for (let n = 0; n < 100; n++) await ana.say('dropped');
  for (const cursor of [old, `${position + 99}.restored`, '9999.future', 'nonsense']) {
    const socket = await ben.connect(cursor);
    await socket.settle();
    expect(socket.events()[0]).toEqual({ type: 'reset' });
    expect(socket.events('reset')).toHaveLength(1);
  }
});

test('a user is online until their last socket closes, and an invisible one leaves no trace', async () => {
  const { ana, ben } = await startWithPeople();
  const watcher = await ben.connect();
  async function takePresence() {
    await watcher.settle();
    const events = watcher
      .events('presence', 'typing', 'profile')
      .filter(({ person }) => person.id === ana.id);
    watcher.messages.length = 0;
    return events.map(({ isOnline, rooms }) => [isOnline, ...rooms]);
  }
  const [phone, laptop] = [await ana.connect(), await ana.connect()];
  expect(await takePresence()).toEqual([[true]]);
  await ana.call('PUT', `/connections/${phone.id}`, { rooms: ['kitchen'] });
  expect(await takePresence()).toEqual([[true, 'kitchen']]);
  expect((await ben.attempt('PUT', `/connections/${phone.id}`, { rooms: [] })).status).toBe(404);
  expect(await ben.names('/online?room=kitchen')).toEqual(['ana']);
  phone.socket.close();
  await vi.waitFor(async () => expect(await ben.names('/online?room=kitchen')).toEqual([]), WAIT);
  expect(await takePresence()).toEqual([[true]]);
  expect(await ben.get(`/people/${ana.id}`)).toMatchObject({ isOnline: true });

  await ana.call('PATCH', '/me', { isInvisible: true });
  expect(await takePresence()).toEqual([[false]]);
  await ana.call('PUT', `/connections/${laptop.id}`, { rooms: ['kitchen'] });
  await ana.call('POST', '/typing', { room: 'kitchen', isTyping: true });
  await ana.connect();
  expect(await takePresence()).toEqual([]);
  expect(await ben.names('/online')).toEqual(['ben']);
  expect(await ben.get(`/people/${ana.id}`)).toMatchObject({ isOnline: false });
});

test('a device that stops answering goes offline, and so do the users of a node that was killed', async () => {
  const { server, ana, ben, cy } = await startWithPeople({ limits: { socialHeartbeatMs: 500 } });
  const watcher = await ben.connect();
  const lease = { id: 'of-a-dead-node', user_id: cy.id, rooms_json: '[]', expires_at: server.clock.time + 1 };
  await server.context.db.insertInto('social_connections').values(lease).execute();
  expect(await ben.names('/online')).toEqual(['ben', 'cy']);
  server.clock.advance(1);
  const asleep = new WebSocket(`${server.url.replace('http', 'ws')}api/v1/social/socket`, {
    headers: { authorization: `Bearer ${ana.token}` },
    autoPong: false,
  });
  onTestFinished(() => asleep.terminate());
  const listOffline = () =>
    watcher.events('presence').flatMap(({ person, isOnline }) => (isOnline ? [] : person.name));
  await vi.waitFor(() => expect(listOffline()).toEqual(['cy', 'ana']), WAIT);
  expect(await ben.names('/online')).toEqual(['ben']);
});

test('after a batch that cannot be read, the socket closes and its cursor misses nothing', async () => {
  const { server, ana, ben } = await startWithPeople();
  const { db } = server.context;
  const first = await ben.connect();
  await ana.say('before');
  await first.settle();
  await db.schema.alterTable('social_reactions').renameTo('away').execute();
  const { id } = await db
    .selectFrom('social_items')
    .select('id')
    .where('kind', '=', 'message')
    .executeTakeFirstOrThrow();
  await editSocial(server.context, ({ log }) => log({ type: 'item', id }));
  await first.closed;
  await db.schema.alterTable('away').renameTo('social_reactions').execute();
  await ana.say('after');
  const second = await ben.connect(first.getCursor());
  await second.settle();
  expect([getTexts(first), getTexts(second)]).toEqual([['before'], ['before', 'after']]);
});

test('an account that is deleted loses its socket, and the others read again', async () => {
  const { server, ana, ben } = await startWithPeople();
  const [anas, bens] = [await ana.connect(), await ben.connect()];
  await ana.say('mine', { room: 'garden' });
  await server.request('DELETE', `/users/${ana.id}`, { token: server.ownerToken });
  await anas.closed;
  await bens.settle();
  expect(bens.events('reset')).toHaveLength(1);
  expect([await ben.names('/online'), await ben.names('/rooms')]).toEqual([['ben'], []]);
});
