import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { dumpDatabase } from '../harness.ts';
import { startWithPeople } from './helpers.ts';

test('a post for friends reaches mutual followers only, and pages are not moved by new posts', async () => {
  const { ana, ben, cy, owner, befriend } = await startWithPeople();
  await befriend(ana, ben);
  await cy.follow(ana);
  for (const text of ['one', 'two', 'three']) await ana.post(text);
  const secret = await ana.post('for friends', 'friends');
  await cy.post('from cy');

  expect(await ben.texts('/posts?type=friends')).toEqual(['for friends', 'three', 'two', 'one']);
  expect(await cy.texts('/posts?type=friends')).toEqual(['from cy']);
  expect(await ben.texts(`/posts?userId=${ana.id}&limit=1`)).toEqual(['for friends']);
  for (const other of [cy, owner]) {
    expect(await other.texts(`/posts?userId=${ana.id}&limit=1`)).toEqual(['three']);
    const replies = [
      await other.attempt('GET', `/items/${secret.id}`),
      await other.attempt('GET', `/comments?postId=${secret.id}`),
      await other.attempt('POST', '/comments', { postId: secret.id, text: 'hi' }),
      await other.attempt('POST', `/items/${secret.id}/reactions`, { emoji: '👍', isOn: true }),
      await other.attempt('DELETE', `/items/${secret.id}`),
    ];
    expect(replies.map(({ status }) => status)).toEqual([404, 404, 404, 404, 404]);
  }

  const first = await ben.get('/posts?limit=2');
  expect(first).toMatchObject({ items: [{ text: 'from cy' }, { text: 'three' }], hasMore: true });
  expect(await ben.texts('/posts?limit=2&offset=2')).toEqual(['two', 'one']);
  await cy.post('later');
  const second = await ben.get(`/posts?limit=2&before=${first.items[1].position}`);
  expect(second).toMatchObject({ items: [{ text: 'two' }, { text: 'one' }], hasMore: false });
});

test('the sender is the caller, any text comes back as it was, and a repeat stores nothing', async () => {
  const { ana, ben } = await startWithPeople();
  const text = '<b>a\0b</b> \ud83d "x" %_';
  const claims = { author: { id: ben.id }, author_id: ben.id, owner_id: ben.id, clientId: 'once' };
  const [sent, again] = await Promise.all([ana.say(text, claims), ana.say(text, claims)]);
  expect(again).toEqual(sent);
  expect(sent).toMatchObject({ author: { id: ana.id, name: 'ana' }, text, clientId: 'once' });
  expect((await ben.get('/messages?room=global')).items).toEqual([{ ...sent, clientId: null }]);
  expect((await ben.say('mine', { clientId: 'once' })).id).not.toBe(sent.id);
  const elsewhere = await ana.attempt('POST', '/messages', { userId: ben.id, text, clientId: 'once' });
  expect(elsewhere.status).toBe(409);

  const widget = { slug: 'todo', label: 'To-do' };
  const post = await ana.call('POST', '/posts', { audience: 'public', widget, replyTo: sent.id });
  expect(post).toMatchObject({ text: '', widget });
});

test('bad input is refused with its cause', async () => {
  const { ana, ben } = await startWithPeople();
  const { id } = await ana.say('hello');
  const cases = [
    ['POST', '/posts', { text: '  ', audience: 'public' }, /empty/],
    ['POST', '/posts', { text: 'x' }, /audience/],
    ['POST', '/messages', { room: 'global', text: 'x'.repeat(2001) }, /text.*2000/],
    ['POST', '/messages', { text: 'x' }, /either "room" or "userId"/],
    ['POST', '/messages', { room: 'a', userId: ben.id, text: 'x' }, /either/],
    ['POST', '/messages', { room: '<img>', text: 'x' }, /room.*letter/],
    ['POST', '/messages', { userId: ana.id, text: 'x' }, /yourself/],
    ['POST', '/comments', { text: 'x' }, /either "postId" or "topic"/],
    ['POST', `/items/${id}/reactions`, { emoji: '👍<b>', isOn: true }, /one emoji/],
    ['PATCH', '/me', { displayName: 'x'.repeat(51) }, /displayName/],
    ['PUT', `/following/${ana.id}`, undefined, /yourself/],
    ['GET', '/posts?limit=101', undefined, /limit/],
  ];
  for (const [method, path, body, cause] of cases) {
    const reply = await ana.attempt(method, path, body);
    expect([reply.status, reply.body.error]).toEqual([400, expect.stringMatching(cause)]);
  }
  for (const emoji of ['❤️', '❤', '👩🏽‍🚒', '🇸🇪', '1️⃣', '🏳️‍🌈', '🏴󠁧󠁢󠁳󠁣󠁴󠁿'])
    expect((await ana.react({ id }, emoji)).reactions[emoji]).toEqual([ana.id]);
});

test('writing is limited per person, and leaves reading alone', async () => {
  const { ana, ben } = await startWithPeople({ limits: { socialTexts: 2 } });
  await ana.post('one');
  await ana.say('two');
  const refused = await ana.attempt('POST', '/messages', { userId: ben.id, text: 'three' });
  expect(refused.body).toMatchObject({ code: 'rate_limited', error: expect.stringMatching(/too fast/) });
  await ben.say('mine');
  expect(await ana.texts('/messages?room=global')).toEqual(['mine', 'two']);
});

test('direct messages are between two people, with an unread count for each', async () => {
  const { ana, ben, cy, owner } = await startWithPeople();
  const first = await ana.tell(ben, 'first @cy');
  const second = await ana.tell(ben, 'second');
  await cy.tell(ben, 'from cy');
  const summarize = async (user) =>
    (await user.get('/conversations')).items.map((each) => [
      each.person.name,
      each.lastMessage.text,
      each.unreadCount,
    ]);
  expect(await summarize(ben)).toEqual([
    ['cy', 'from cy', 1],
    ['ana', 'second', 2],
  ]);
  expect(await summarize(ana)).toEqual([['ben', 'second', 0]]);

  const markRead = (position) => ben.call('POST', `/conversations/${ana.id}/read`, { position });
  await markRead(first.position);
  expect((await summarize(ben))[1]).toEqual(['ana', 'second', 1]);
  await markRead(second.position + 1000);
  await markRead(first.position);
  await ana.tell(ben, 'third');
  expect((await summarize(ben))[0]).toEqual(['ana', 'third', 1]);

  expect(await cy.texts(`/messages?userId=${ana.id}`)).toEqual([]);
  expect((await cy.get('/notifications')).items).toEqual([]);
  expect((await cy.say('quoting', { replyTo: first.id })).replyTo).toBeNull();
  expect(await owner.texts('/moderation/items')).toEqual(['quoting']);
  expect((await owner.attempt('DELETE', `/moderation/items/${first.id}`)).status).toBe(404);
  expect((await ben.attempt('DELETE', `/items/${first.id}`)).status).toBe(403);
  expect(await ben.names('/rooms')).toEqual(['global']);
});

test('people are notified once of what concerns them, and of nothing that they may not see', async () => {
  const { ana, ben, cy, befriend } = await startWithPeople();
  await befriend(ana, ben);
  await ben.call('DELETE', `/following/${ana.id}`);
  await ben.follow(ana);
  const post = await ana.post('Hello @BEN, @cy and me@cy.', 'friends');
  for (const isOn of [true, false, true]) await ben.react(post, '👍', isOn);
  const comment = await ben.comment(post, 'Hi @ana');
  await ana.comment(post, 'Thanks', { replyTo: comment.id });

  const summarize = async (user) =>
    (await user.get('/notifications')).items.map(({ type, text }) => [type, text]);
  expect(await summarize(ana)).toEqual([
    ['comment', 'Hi @ana'],
    ['reaction', post.text],
    ['follow', ''],
  ]);
  expect((await summarize(ben)).map(([type]) => type)).toEqual(['reply', 'mention', 'follow']);
  expect(await summarize(cy)).toEqual([]);
  expect(await ben.get(`/items/${post.id}`)).toMatchObject({
    commentCount: 2,
    reactions: { '👍': [ben.id] },
  });

  const [{ id }] = (await ana.get('/notifications')).items;
  await ben.call('POST', '/notifications/read', { id });
  expect((await ana.get('/notifications')).unreadCount).toBe(3);
  await ana.call('POST', '/notifications/read', { id });
  expect((await ana.get('/notifications')).unreadCount).toBe(2);
  await ana.call('POST', '/notifications/read', {});
  expect((await ana.get('/notifications')).unreadCount).toBe(0);
});

test('what is deleted leaves no trace in the database', async () => {
  const { server, ana, ben, cy } = await startWithPeople();
  const post = await ana.post('gone post @ben');
  const comment = await ben.comment(post, 'gone comment');
  await cy.comment(post, 'gone with the post');
  await cy.react(post);
  expect((await cy.attempt('DELETE', `/items/${comment.id}`)).status).toBe(403);
  await ana.call('DELETE', `/items/${comment.id}`);
  expect(await cy.texts(`/comments?postId=${post.id}`)).toEqual(['gone with the post']);
  await ana.call('DELETE', `/items/${post.id}`);
  expect((await ben.get('/notifications')).items).toEqual([]);

  await ben.tell(ana, 'gone message');
  await ana.comment(await ben.post('gone too'), 'gone with that');
  await ana.tell(ben, 'kept');
  await ben.call('DELETE', '/items');
  expect(await ben.texts(`/messages?userId=${ana.id}`)).toEqual(['kept']);

  await cy.say('gone with the account', { room: 'gone' });
  const socket = await ana.connect();
  await server.request('DELETE', `/users/${cy.id}`, { token: server.ownerToken });
  await socket.settle();
  expect(socket.events('reset')).toHaveLength(1);
  expect((await dumpDatabase(server.context.db)).filter((line) => line.includes('gone'))).toEqual([]);
});

test('administrators remove content, and turn everything off without losing any', async () => {
  const { server, ana, ben, owner } = await startWithPeople();
  const rude = await ana.say('rude');
  await ana.post('also rude');
  await ana.tell(ben, 'private');
  await ana.call('PATCH', '/me', { displayName: 'Rude', bio: 'rude' });
  await ana.block(owner);
  await ben.post('fine');
  expect((await ben.attempt('DELETE', `/moderation/items/${rude.id}`)).status).toBe(403);
  expect((await ben.attempt('PUT', '/status', { isEnabled: false })).status).toBe(403);
  expect(await owner.texts('/moderation/items')).toEqual(['fine', 'also rude', 'rude']);
  await owner.call('DELETE', `/moderation/items/${rude.id}`);
  expect(await ben.texts('/messages?room=global')).toEqual([]);

  const socket = await ben.connect();
  await owner.call('PUT', '/status', { isEnabled: false });
  expect(await ben.get('/status')).toEqual({ isEnabled: false });
  const { paths } = (await server.request('GET', '/openapi.json')).body;
  const reads = Object.keys(paths).filter(
    (path) => paths[path].get && /^\/social\/(?!status|socket|moderation)/.test(path),
  );
  expect(reads.length).toBeGreaterThan(9);
  for (const path of reads)
    expect((await ben.attempt('GET', path.slice('/social'.length).replace(/\{.*/, 'x'))).body.code).toBe(
      'not_available',
    );
  expect((await ben.attempt('POST', '/posts', { text: 'x', audience: 'public' })).body.error).toMatch(
    /turned off/,
  );

  await owner.call('DELETE', `/moderation/people/${ana.id}`);
  await owner.call('PUT', '/status', { isEnabled: true });
  expect(await ben.texts('/posts')).toEqual(['fine']);
  expect(await ben.texts(`/messages?userId=${ana.id}`)).toEqual(['private']);
  expect(await ben.get(`/people/${ana.id}`)).toMatchObject({ displayName: 'ana', bio: '' });
  await socket.settle();
  expect(socket.events('reset')).toHaveLength(3);
});

test("an account's export has what it wrote and received, and nothing else", async () => {
  const { server, ana, ben, cy } = await startWithPeople({ limits: { socialTexts: 200 } });
  await ana.follow(ben);
  await ben.tell(ana, 'to ana');
  await ben.tell(cy, 'to cy');
  for (let n = 0; n < 101; n++) await ana.say(`line ${n}`);
  const zip = await JSZip.loadAsync(
    (await server.request('GET', '/account/export', { token: ana.token })).bytes,
  );
  const text = await zip.file('account/social.json').async('text');
  expect(text.match(/"line \d+"/g)).toHaveLength(101);
  expect(text).toMatch(/"following".*"to ana"/s);
  expect(text).not.toContain('to cy');
});
