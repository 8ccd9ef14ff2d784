// @vitest-environment happy-dom
import { signal } from '@preact/signals';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { DeskshopError } from '../../src/common/errors.ts';
import { createSocialConfirmations } from '../../src/services/social/confirmations.ts';
import { METHOD_NAMES } from '../../src/services/social/method-names.ts';
import createWithoutServer from '../../src/services/social/no-server.ts';
import { createManifest, openTab, press, settle } from './rig.ts';

const MANIFESTS = Object.entries({
  reader: ['social-read'],
  writer: ['social-write'],
  chat: ['social-read', 'social-write'],
  inbox: ['social-messages'],
  all: ['social-read', 'social-write', 'social-messages'],
  none: [],
}).map(([slug, permissions]) => createManifest(slug, { permissions }));

const IN_ROOM = { id: 'm1', kind: 'message', room: 'global', text: 'Hello' };
const DIRECT = { id: 'm2', kind: 'message', room: null, text: 'Private' };
const unreachable = () => new DeskshopError('server_unreachable', 'The server cannot be reached.');

async function pass(milliseconds) {
  await settle();
  await vi.advanceTimersByTimeAsync(milliseconds);
  await settle();
}

/** A tab whose server is scripted: `reply` answers each request, and `sockets` lists those that were opened. */
async function setUp() {
  const sockets = [];
  const reply = vi.fn((_method, _path, _body): unknown => ({}));
  const client = {
    user: signal({ id: 'ann' }),
    status: signal({ state: 'synced' }),
    request: async (method, path, body) => reply(method, path.replace('/social', ''), body),
    listen(getPath, send, closed) {
      const reconnect = vi.fn();
      sockets.push({ getPath, send, closed, reconnect });
      return reconnect;
    },
  };
  const tab = await openTab(MANIFESTS, undefined, { client: signal(client) });
  async function listen(slug) {
    const frame = await tab.start(slug);
    const events = [];
    const unsubscribe = frame.social.onEvent((event) => events.push(event));
    await frame.call('social.unsubscribe', { id: 0 });
    await settle();
    return { ...frame, events, unsubscribe };
  }
  const connect = (connectionId = 'c1') => sockets.at(-1).send({ connectionId, cursor: '1' });
  const requests = () => reply.mock.calls.map(([method, path]) => `${method} ${path}`);
  return { ...tab, client, reply, requests, sockets, listen, connect };
}

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] }));
afterEach(() => void vi.useRealTimers());

describe('without a signed-in user', () => {
  const failure = (text) => ({ code: 'not_available', message: expect.stringContaining(text) });

  test('each reason has its own message', async () => {
    const { social: alone } = await (await openTab(MANIFESTS)).start('all');
    await expect(alone.getMe()).rejects.toMatchObject(failure('needs a Deskshop server'));
    await expect(alone.setRoom({ room: 'global' })).rejects.toMatchObject(failure('needs a Deskshop server'));

    const { start, client, reply } = await setUp();
    const { social } = await start('all');
    reply.mockRejectedValue(new DeskshopError('unauthorized', 'No session.'));
    await expect(social.getMe()).rejects.toMatchObject(failure('has ended'));
    client.status.value = { state: 'expired' };
    await expect(social.getFeed()).rejects.toMatchObject(failure('has ended'));
    client.user.value = undefined;
    await expect(social.post({ text: 'a', audience: 'public' })).rejects.toMatchObject(
      failure('not signed in'),
    );
    expect(reply).toHaveBeenCalledOnce();
  });

  test('many cards that report it cause one toast', async () => {
    const { start, host, client } = await setUp();
    client.user.value = undefined;
    for (const slug of ['reader', 'chat', 'all']) await (await start(slug)).call('social.showOutage', {});
    expect(host.toast).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('not signed in'), {
      from: 'Social widgets',
    });
  });

  test.each(METHOD_NAMES)('in a build with no server, %s says so', async (name) => {
    await expect(createWithoutServer(null).handlers[name](null, {})).rejects.toMatchObject(
      failure('has none'),
    );
  });
});

describe('permissions', () => {
  test('each frame hears only what it may, by the grants of that moment', async () => {
    const { listen, connect, sockets } = await setUp();
    const [reader, inbox, all] = [await listen('chat'), await listen('inbox'), await listen('all')];
    const open = [
      { type: 'message', message: IN_ROOM },
      { type: 'typing', room: 'global' },
      { type: 'reactions', item: { isDirect: false } },
      { type: 'notification', notification: { item: null } },
      { type: 'presence' },
    ];
    const direct = [
      { type: 'message', message: DIRECT },
      { type: 'typing', room: null },
      { type: 'reactions', item: { isDirect: true } },
      { type: 'deleted', item: { isDirect: true } },
      { type: 'conversation-read', userId: 'bob' },
    ];
    connect();
    for (const event of [...open, ...direct]) sockets[0].send({ event });
    expect([reader.events, inbox.events, all.events]).toEqual([open, direct, [...open, ...direct]]);
    expect(sockets).toHaveLength(1);

    all.record.grants = ['social-read'];
    sockets[0].send({ event: direct[0] });
    expect(all.events).toHaveLength(10);
  });

  test.each(['none', 'writer'])('the widget "%s" cannot listen, and is offered social-read', async (slug) => {
    const { listen, sockets } = await setUp();
    expect([(await listen(slug)).denied, sockets]).toEqual([['social-read'], []]);
  });

  test('without social-messages a direct message cannot be read, written, reacted to or deleted', async () => {
    const { start, reply, requests } = await setUp();
    const { social } = await start('chat');
    reply.mockReturnValue(DIRECT);
    for (const call of [
      () => social.getMessages({ userId: 'bob' }),
      () => social.sendMessage({ userId: 'bob', text: 'a' }),
      () => social.setTyping({ userId: 'bob', isTyping: true }),
      () => social.react({ id: 'm2', emoji: '👍', isOn: true }),
      () => social.remove({ id: 'm2' }),
    ]) {
      await expect(call()).rejects.toMatchObject({ code: 'permission_denied' });
    }
    expect(requests()).toEqual(['GET /items/m2', 'GET /items/m2']);
  });

  test('a widget that may only write learns nothing from its writes', async () => {
    const { start, reply } = await setUp();
    const { social } = await start('writer');
    reply.mockReturnValue({ ...IN_ROOM, reactions: { '👍': ['bob'] } });
    expect([
      await social.sendMessage({ room: 'global', text: 'a' }),
      await social.updateProfile({}),
      await social.react({ id: 'm1', emoji: '👍', isOn: true }),
    ]).toEqual([null, null, null]);
  });

  test('a widget that may only read can be in the default room, and in no other', async () => {
    const { listen, connect, reply } = await setUp();
    const { social, denied } = await listen('reader');
    connect();
    await expect(social.setRoom({ room: 'a secret' })).rejects.toMatchObject({ code: 'permission_denied' });
    await social.setRoom({ room: 'global' });
    expect([denied, reply.mock.calls]).toEqual([
      ['social-write'],
      [['PUT', '/connections/c1', { rooms: ['global'] }]],
    ]);
  });

  test('unblocking, becoming visible and opening the Shop or a shared card need a press', async () => {
    const { start, host, requests } = await setUp();
    const { social, caller } = await start('all');
    const calls = [
      () => social.setBlocked({ userId: 'bob', isBlocked: false }),
      () => social.updateProfile({ isInvisible: false }),
      () => social.showInShop({ slug: 'todo' }),
      () => social.showShare({ userId: 'bob', label: 'To-do' }),
    ];
    for (const call of calls) await expect(call()).rejects.toMatchObject({ code: 'permission_denied' });
    await social.setBlocked({ userId: 'bob', isBlocked: true });
    press(host, caller);
    await social.showInShop({ slug: 'todo' });
    expect(requests()).toEqual(['PUT /blocks/bob']);
    expect(host.openShop).toHaveBeenCalledExactlyOnceWith({ slug: 'todo' });
  });

  test.each([
    ['setBlocked', { userId: 'bob', isBlocked: false }, 'Unblock Bob', 'DELETE /blocks/bob'],
    ['updateProfile', { isInvisible: false }, 'Stop being invisible', 'PATCH /me'],
  ])('%s(%j) waits for the answer that the user gives the desktop', async (name, options, title, request) => {
    const { start, host, reply, requests } = await setUp();
    const { social, caller } = await start('all');
    const { waiting } = host.getService(createSocialConfirmations);
    reply.mockReturnValue({ name: 'Bob' });
    press(host, caller);
    async function answer(isConfirmed) {
      caller.activity.inputAt = performance.now();
      const outcome = social[name](options).catch(({ code }) => code);
      await vi.waitFor(() => expect(waiting.value).toMatchObject([{ title, callerLabel: 'all' }]));
      expect(requests()).not.toContain(request);
      waiting.value[0].answer(isConfirmed);
      return outcome;
    }
    expect(await answer(false)).toBe('consent_declined');
    await answer(true);
    expect(requests().at(-1)).toBe(request);
  });
});

test('getPost returns a post, and never a direct message', async () => {
  const { start, reply } = await setUp();
  const { social } = await start('all');
  reply.mockReturnValueOnce({ id: 'p1', kind: 'post' }).mockReturnValueOnce(DIRECT);
  expect(await social.getPost({ id: 'p1' })).toEqual({ id: 'p1', kind: 'post' });
  await expect(social.getPost({ id: DIRECT.id })).rejects.toMatchObject({ code: 'not_found' });
});

test.each([
  ['getProfile', { userId: '../../account' }, '"userId" is not valid: must be an id'],
  ['getMessages', { room: 'global', userId: 'bob' }, 'either "room" or "userId"'],
  ['getComments', {}, 'either "postId" or "topic"'],
  ['setRoom', { room: '<b>' }, 'must start with a letter'],
  ['post', { text: 'a', audience: 'world' }, 'must be one of public, friends'],
])('%s refuses %j', async (name, options, message) => {
  const { start, reply } = await setUp();
  await expect((await start('all')).social[name](options)).rejects.toThrow(message);
  expect(reply).not.toHaveBeenCalled();
});

describe('sending', () => {
  test('a lost message is repeated with its clientId, before the next, and names no sender', async () => {
    const { start, reply } = await setUp();
    const { social } = await start('chat');
    reply.mockRejectedValueOnce(unreachable()).mockReturnValue(IN_ROOM);
    const sending = ['a', 'b'].map((text) => social.sendMessage({ room: 'global', text, author: 'bob' }));
    await pass(1000);
    expect(await Promise.all(sending)).toEqual([IN_ROOM, IN_ROOM]);
    const [first, again, second] = reply.mock.calls.map(([, , body]) => body);
    expect(first).toEqual({ room: 'global', text: 'a', clientId: expect.any(String) });
    expect([again, second.text]).toEqual([first, 'b']);
    expect(second.clientId).not.toBe(first.clientId);
  });

  test('so is one that the database may have kept as it went away', async () => {
    const { start, reply } = await setUp();
    const away = new DeskshopError('not_available', 'Away.', { cause: { retryAfterSeconds: 5 } });
    reply.mockRejectedValueOnce(away).mockReturnValue(IN_ROOM);
    const sending = (await start('chat')).social.sendMessage({ room: 'global', text: 'a' });
    await pass(1000);
    expect(await sending).toEqual(IN_ROOM);
    expect(reply.mock.calls[1]).toEqual(reply.mock.calls[0]);
  });

  test('it is not repeated as another account', async () => {
    const { start, reply, client } = await setUp();
    reply.mockRejectedValue(unreachable());
    const failure = (await start('chat')).social
      .sendMessage({ room: 'global', text: 'a' })
      .catch(({ code }) => code);
    await settle();
    client.user.value = { id: 'bob' };
    await pass(1000);
    expect([await failure, reply.mock.calls.length]).toEqual(['not_available', 1]);
  });

  test('typing is sent every three seconds, and its end once', async () => {
    const { start, reply } = await setUp();
    const { social } = await start('chat');
    for (const isTyping of [false, ...Array(8).fill(true), false, false]) {
      await social.setTyping({ room: 'global', isTyping });
      await pass(500);
    }
    expect(reply.mock.calls.map(([, , body]) => body.isTyping)).toEqual([true, true, false]);
  });
});

describe('the socket', () => {
  test('a restart keeps it and the room, and it closes soon after the last frame', async () => {
    const { listen, connect, sockets, requests } = await setUp();
    const first = await listen('chat');
    connect();
    await first.social.setRoom({ room: 'garden' });
    first.caller.activity.isStopping = true;
    await first.social.setRoom({ room: null });
    first.stop();
    await pass(2000);
    const second = await listen('chat');
    await second.social.setRoom({ room: 'garden' });
    await pass(10_000);
    expect([sockets.length, sockets[0].closed.aborted, requests()]).toEqual([
      1,
      false,
      ['PUT /connections/c1'],
    ]);
    second.stop();
    await pass(5100);
    expect(sockets[0].closed.aborted).toBe(true);
  });

  test('it closes once the last listener is removed', async () => {
    const { listen, sockets } = await setUp();
    const { social, unsubscribe } = await listen('reader');
    const stopOther = social.onEvent(() => {});
    unsubscribe();
    unsubscribe();
    await pass(10_000);
    expect(sockets[0].closed.aborted).toBe(false);
    stopOther();
    await pass(5000);
    expect(sockets[0].closed.aborted).toBe(true);
  });

  test('it resumes from its cursor, and names its rooms again', async () => {
    const { listen, connect, sockets, requests, client } = await setUp();
    const { social, events } = await listen('chat');
    expect(sockets[0].getPath()).toBe('/social/socket');
    connect();
    await social.setRoom({ room: 'garden' });
    sockets[0].send({ cursor: '7', event: { type: 'presence' } });
    sockets[0].send({ event: { type: 'typing', room: 'garden' } });
    expect(sockets[0].getPath()).toBe('/social/socket?after=7');
    for (const state of ['offline', 'synced']) client.status.value = { state };
    expect(sockets[0].reconnect).toHaveBeenCalledOnce();
    connect('c2');
    await settle();
    expect([requests(), events.length]).toEqual([['PUT /connections/c1', 'PUT /connections/c2'], 2]);
  });

  test('a read waits for it, but not for long, and then a reset follows', async () => {
    const { listen, connect, requests } = await setUp();
    const { social, events } = await listen('reader');
    const reading = social.getFeed({ type: 'friends', limit: 5 });
    await pass(2000);
    expect(requests()).toEqual([]);
    await pass(1000);
    await reading;
    connect();
    expect([requests(), events]).toEqual([['GET /posts?limit=5&type=friends'], [{ type: 'reset' }]]);
  });

  test.each(['reconnects', 'never dropped'])(
    'a frame whose read failed gets one reset if it %s',
    async (what) => {
      const { listen, connect, reply } = await setUp();
      const [failed, other] = [await listen('reader'), await listen('chat')];
      connect();
      reply.mockRejectedValueOnce(unreachable());
      await expect(failed.social.getMe()).rejects.toMatchObject({ code: 'server_unreachable' });
      if (what === 'reconnects') connect('c2');
      await pass(20_000);
      expect([failed.events, other.events]).toEqual([[{ type: 'reset' }], []]);
    },
  );

  test('each change of account resets, and gets a socket of its own', async () => {
    const { listen, connect, sockets, client } = await setUp();
    const { events } = await listen('reader');
    connect();
    for (const user of [{ id: 'ann' }, undefined, { id: 'ann' }, { id: 'bob' }]) client.user.value = user;
    expect(events).toEqual(Array(3).fill({ type: 'reset' }));
    expect(sockets.map(({ closed }) => closed.aborted)).toEqual([true, true, false]);
    expect(sockets[2].getPath()).toBe('/social/socket');
  });
});
