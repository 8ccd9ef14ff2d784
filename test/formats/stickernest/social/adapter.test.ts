import { signal } from '@preact/signals';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DeskshopError } from '../../../../src/common/errors.ts';
import { createAdapter } from '../../../../src/formats/stickernest/social/create-adapter.ts';
import { findSocialUsage } from '../../../../src/formats/stickernest/social/usage.ts';
import { startWithPeople } from '../../../server/social/helpers.ts';
import { createManifest, openTab, port } from '../../../services/rig.ts';

const MARKUP = '<img src=x> "a" \'b\'';
const until = (check) => vi.waitFor(check, { interval: 5, timeout: 10_000 });

/**
 * Runs the adapter for Ana over the real service and server. `names` are the strings in the widget's code, and
 * `received` lists what the widget is sent.
 */
async function start(names, { inputs = [], state = {}, before = async (_people) => {} } = {}) {
  vi.stubGlobal('navigator', {});
  onTestFinished(() => void vi.unstubAllGlobals());
  const people = await startWithPeople();
  const { server, ana, ben } = people;
  await ben.call('PATCH', '/me', { displayName: MARKUP, bio: MARKUP, emoji: '🦊' });
  await before(people);
  const client = {
    isAway: false,
    user: signal({ id: ana.id }),
    status: signal({ state: 'synced' }),
    async request(method, path, body) {
      if (client.isAway) throw new DeskshopError('server_unreachable', 'The server cannot be reached.');
      const reply = await server.request(method, path, { token: ana.token, body });
      if (reply.status >= 300) throw new DeskshopError(reply.body.code, reply.body.error);
      return reply.body;
    },
    listen(getPath, onMessage) {
      void server.openSocket(getPath(), { token: ana.token }).then(({ socket, messages }) => {
        messages.forEach(onMessage);
        socket.on('message', (data) => onMessage(JSON.parse(String(data))));
      });
    },
  };
  const manifest = createManifest('widget', {
    permissions: ['social-read', 'social-write'],
    inputs: inputs.map((id) => port(id, 'any')),
    extra: { original: { id: 'stickernest.sample' }, config: {} },
  });
  const { guest } = await (await openTab([manifest], undefined, { client: signal(client) })).start('widget');
  const toasts = [];
  Object.assign(guest.ctx, {
    storage: {
      get: (key) => state[key] ?? null,
      set: (key, value) => Object.assign(state, { [key]: value }),
    },
    toast: (text) => toasts.push(text),
  });
  guest.frame = { notify: vi.fn() };
  const received = [];
  const add = (name, value) => received.push([name.replace('social:', ''), structuredClone(value)]);
  const link = {
    sendEvent: add,
    sendInput: add,
    post: (m) => add(m.type, m.payload),
    repeatInit: () => add('init', null),
  };
  const code = names.map((name) => `'${name}'`).join();
  const adapter = createAdapter(guest, link, findSocialUsage(code, ['social:subscribe']));
  onTestFinished(() => expect(JSON.stringify(received)).not.toMatch(/<|\\"|'/));
  adapter.open();
  const all = (name) => received.filter(([each]) => each === name).map(([, value]) => value);
  const expectAll = (name, values) => until(() => expect(all(name)).toMatchObject(values));
  await expectAll('current-user', [{ userId: ana.id, userName: 'ana' }]);
  const request = (action, data = {}): Promise<Record<string, never>> =>
    adapter.request(`social:${action}`, data) as never;
  return { ...people, adapter, request, received, all, expectAll, toasts, client, guest, state };
}

test('a feed pages, names the actor in every way, and hears each post of its type once', async () => {
  const { request, ana, ben, adapter, expectAll, befriend } = await start([]);
  adapter.onMessage('widget:request');
  await befriend(ana, ben);
  for (const text of ['one', 'two']) await ben.post(text);
  const name = '‹img src=x› “a” ‘b’';
  const actor = { actorName: name, profiles: { username: name }, actor: { display_name: name } };
  expect(await request('getFeed', { type: 'global', userId: '', limit: 1, offset: 1 })).toMatchObject({
    activities: [{ ...actor, metadata: { title: 'one' } }],
    hasMore: false,
  });
  await ben.post('for friends', 'friends');
  const { id } = await ben.post(MARKUP);
  await ben.call('DELETE', `/items/${id}`);
  await expectAll('init', [null]);
  expect((await request('getFeed', { type: 'friends' })).activities).toHaveLength(3);
  await expect(request('getFeed', { type: 'trending' })).rejects.toThrow('must be public');
});

test('an event has its record flat and under its key, in both dialects', async () => {
  const { ben, request, expectAll } = await start([]);
  await request('getMessages', { channelId: 'global' });
  await ben.post('hello');
  await ben.say('elsewhere', { room: 'garden' });
  await ben.say(`@ana ${MARKUP}`);
  const activity = { verb: 'published', metadata: { title: 'hello' } };
  const message = { channelId: 'global', content: expect.stringContaining('@ana') };
  const notification = { read: false, message: expect.stringContaining('mentioned you') };
  await expectAll('notification-new', [{ ...notification, notification }]);
  for (const name of ['feed-update', 'activity-new']) await expectAll(name, [{ ...activity, activity }]);
  await expectAll('message-new', [{ ...message, message }]);
  expect(await request('sendMessage', { channelId: 'global', content: 'hi' })).toMatchObject({
    message: { content: 'hi' },
  });
  await expectAll('message-new', [message, { content: 'hi' }]);
  expect(await request('getMessages', { limit: 2 })).toMatchObject({
    messages: [message, { content: 'hi' }],
  });
  const { notifications, unreadCount } = await request('getNotifications', { limit: 5 });
  expect([notifications, unreadCount]).toMatchObject([[notification], 1]);
  await request('markRead', { notificationId: Object(notifications)[0].id });
  await expectAll('notification-read', [{ allRead: false }]);
  await ben.say('@ana again');
  expect(await request('markAllRead')).toEqual({ success: true });
  await expectAll('notification-read', [{}, { allRead: true }]);
});

test('people can be found and followed, and the card that follows hears no echo', async () => {
  const names = ['social:getProfile', 'social:friends-loaded'];
  const { ana, ben, request, all, expectAll, adapter, toasts } = await start(names, { inputs: ['user.set'] });
  await expectAll('user.set', [ana.id]);
  expect(adapter.onInput('user.set', { userId: ben.id, username: 'ben' })).toBe(ben.id);
  expect(await request('follow', { userId: ben.id })).toEqual({ success: true });
  await ben.follow(ana);
  await expectAll('follow-new', [{ followerId: ben.id, followedId: ana.id }]);
  const profile = { id: ben.id, username: 'ben', followersCount: 1, isFollowing: true };
  expect(await request('getProfile', { userId: ben.id })).toMatchObject({ profile });
  expect(await request('getCurrentUser')).toMatchObject({
    userId: ana.id,
    following: [ben.id],
    followers: [ben.id],
  });
  expect(await request('getFollowers')).toMatchObject({ followers: [ben.id], profiles: [profile] });
  expect(await request('isFollowing', { userId: ben.id })).toEqual({ isFollowing: true });
  expect(await request('searchUsers', { query: 'be' })).toMatchObject({
    users: [profile],
    total: 1,
    totalPages: 1,
  });
  expect(await request('getFollowing')).toMatchObject({ following: [ben.id], profiles: [profile] });
  expect(await request('unfollow', { userId: ben.id })).toEqual({ success: true });
  await ben.call('DELETE', `/following/${ana.id}`);
  await expectAll('unfollow', [{ followerId: ben.id }]);
  await until(() => expect(all('friends-loaded').at(-1)).toEqual({ friendIds: [] }));
  await expect(request('follow', { userId: 'nobody' })).rejects.toMatchObject({ code: 'not_found' });
  await expect(request('teleport')).rejects.toThrow('no such request');
  expect(toasts).toEqual([
    expect.stringContaining('That was not saved.'),
    expect.stringContaining('teleport'),
  ]);
});

const CHAT = ['social:chat-message', 'widget:load-history'];

test('a chat gets the user and then the history, and keeps its temporary ids', async () => {
  const { adapter, ana, ben, received, all, expectAll } = await start(CHAT, {
    before: (p) => p.ben.say('earlier'),
  });
  await expectAll('widget:load-history', [{ messages: [{ content: 'earlier', canvasId: 'desktop' }] }]);
  expect(received[0][0]).toBe('current-user');
  adapter.onEmit('social:chat-message', {
    id: 'msg-1',
    canvasId: 'desktop',
    userId: ben.id,
    content: 'first',
  });
  adapter.onEmit('social:chat-message', { id: 'msg-2', content: 'second', replyTo: 'msg-1' });
  await until(async () => expect(await ben.texts('/messages?room=global')).toHaveLength(3));
  const [second, first] = (await ben.get('/messages?room=global')).items;
  expect([first.author.id, second.replyTo.id]).toEqual([ana.id, first.id]);

  await ben.connect();
  await ben.call('POST', '/typing', { room: 'global', isTyping: true });
  await ben.tell(ana, 'private');
  await ben.say('third');
  await expectAll('chat-message-new', [{ content: 'third' }]);
  expect(all('chat-typing')).toMatchObject([{ isTyping: true }, { isTyping: false }]);
  adapter.onEmit('social:chat-reaction', { messageId: 'msg-1', emoji: '😊', action: 'add' });
  await until(async () =>
    expect((await ben.get(`/items/${first.id}`)).reactions).toEqual({ '😊': [ana.id] }),
  );
  await ben.react(first, '😊');
  await expectAll('chat-reaction', [{ messageId: 'msg-1', userId: ben.id, action: 'add' }]);
  await ana.call('DELETE', `/items/${first.id}`);
  await expectAll('chat-message-deleted', [{ messageId: 'msg-1' }]);
  expect(JSON.stringify(received)).not.toContain('private');
});

test('a message that could not be sent stays in the list, and is sent after a reset', async () => {
  const { adapter, ana, ben, cy, client, toasts, all, expectAll, state } = await start(CHAT);
  await expectAll('widget:load-history', [{ messages: [] }]);
  client.isAway = true;
  vi.stubGlobal('navigator', { onLine: false });
  adapter.onEmit('social:chat-message', { id: 'msg-1', content: 'later' });
  await until(() =>
    expect(toasts).toEqual([
      'Your message will be sent later, if this page stays open. The server cannot be reached.',
    ]),
  );
  const marked = [{ id: 'msg-1', content: '⚠️ Not sent: later' }];
  await expectAll('widget:load-history', [{}, { messages: marked }]);
  expect(state).toEqual({ messages: marked });
  client.isAway = false;
  await ana.block(cy);
  await until(() => expect(state).toEqual({ messages: [] }));
  expect(all('widget:load-history').at(-1)).toMatchObject({ messages: [{ id: 'msg-1', content: 'later' }] });
  expect(await ben.texts('/messages?room=global')).toEqual(['later']);
});

test('after a restart a chat shows what was never sent, as text, and saves nothing else', async () => {
  const lost = { id: 'msg-2', userName: MARKUP, content: '⚠️ Not sent: lost' };
  const { adapter, state, expectAll } = await start(CHAT, {
    state: { messages: [{ content: 'deleted' }, { id: 'msg-1', content: "⚠️ Not sent: it's there" }, lost] },
    before: (people) => people.ana.say("it's there"),
  });
  await expectAll('widget:load-history', [
    { messages: [{ content: 'it’s there' }, { content: lost.content }] },
  ]);
  expect(adapter.onState({ messages: [{ content: 'of others' }] })).toEqual({});
  expect(state).toMatchObject({ messages: [{ id: 'msg-2' }] });
  expect(adapter.toSafeState({ bio: '<b>' })).toEqual({ bio: '‹b›' });
});

test('a feed of friends is read again when a friendship ends', async () => {
  const { request, ana, ben, all } = await start([], {
    inputs: ['activities.set'],
    before: (people) => people.befriend(people.ana, people.ben),
  });
  await ben.post('for friends', 'friends');
  expect((await request('getFeed', { type: 'friends' })).activities).toHaveLength(1);
  const count = all('activities.set').length;
  await ben.call('DELETE', `/following/${ana.id}`);
  await until(() => expect(all('activities.set').slice(count).at(-1)).toEqual([]));
});

test('comments replace what was saved and what was temporary, and replies have one level', async () => {
  const state = { comments: [{ id: 'gone' }, { id: 'temp-0', content: '⚠️ Not sent: earlier' }] };
  const { adapter, ana, ben, expectAll } = await start(['social:comment-new'], { state });
  await expectAll('comment-deleted', [{ commentId: 'gone' }]);
  const target = { targetId: '', targetType: 'canvas' };
  adapter.onOutput('comment.added', { ...target, id: 'temp-1', content: 'first' });
  adapter.onOutput('comment.added', { ...target, id: 'temp-2', content: 'second', parentId: 'temp-1' });
  await expectAll(
    'comment-deleted',
    ['gone', 'temp-1', 'temp-2'].map((commentId) => ({ commentId })),
  );
  const [second, first] = (await ben.get('/comments?topic=canvas:desktop')).items;
  await ben.call('POST', '/comments', { topic: 'canvas:desktop', text: MARKUP, replyTo: second.id });
  await expectAll(
    'comment-new',
    [null, first.id, first.id].map((parentId) => ({ ...target, comment: { parentId } })),
  );
  adapter.onOutput('comment.liked', { commentId: first.id, liked: true });
  await until(async () => expect((await ben.get(`/items/${first.id}`)).reactions).toEqual({ '❤️': [ana.id] }));
  await ben.react(second, '❤️');
  await expectAll('comment-liked', [{ commentId: second.id, liked: true }]);
});

test('a saved comment that the server does not have is marked as not sent', async () => {
  const state = { comments: [{ id: 'temp-0', content: 'lost' }] };
  const { expectAll } = await start(['social:comment-new'], { state });
  await expectAll('comment-new', [{ comment: { id: 'temp-0', content: '⚠️ Not sent: lost' } }]);
});

test('notifications are pushed, not stored, marked as read, and taken back on signing out', async () => {
  const { adapter, ana, all, expectAll, client, guest } = await start(['social:notification-new'], {
    inputs: ['notifications.set'],
    before: async (people) =>
      void (await Promise.all([people.ben, people.cy].map((each) => each.follow(people.ana)))),
  });
  await expectAll('notifications.set', [[{ type: 'follow' }, { type: 'follow' }]]);
  const [notifications] = all('notifications.set');
  expect(adapter.onState({ notifications, maxVisible: 5 })).toEqual({ notifications: [], maxVisible: 5 });
  adapter.onOutput('notification.dismissed', { notificationId: notifications[0].id });
  await expectAll('notification-read', [{ notificationId: notifications[0].id }]);
  adapter.onState({ readIds: [notifications[1].id] });
  await until(async () => expect((await ana.get('/notifications')).unreadCount).toBe(0));

  client.user.value = undefined;
  await expectAll('notifications.set', [notifications, []]);
  adapter.onState({ notifications: [] });
  await until(() => expect(guest.frame.notify).toHaveBeenCalledExactlyOnceWith('navigate', { url: '' }));
});

test('viewers are the others in the room', async () => {
  const { ana, ben, cy, request, expectAll } = await start(['presence:user-joined']);
  await until(async () => expect(await ben.names('/online?room=global')).toEqual(['ana']));
  const [socket] = [await ben.connect(), await cy.connect()];
  await ben.call('PUT', `/connections/${socket.id}`, { rooms: ['global'] });
  await expectAll('presence:user-joined', [{ userId: ben.id, canvasId: 'desktop', status: 'online' }]);
  const { users } = await request('getOnlineUsers', { canvasId: 'desktop' });
  expect(new Set(Object(users).map(({ id }) => id))).toEqual(new Set([ana.id, ben.id]));
  socket.socket.close();
  await expectAll('presence:user-left', [{ userId: ben.id }]);
  await expectAll('presence-update', [{ status: 'online' }, { status: 'offline' }]);
});
