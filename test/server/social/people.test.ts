import { expect, test } from 'vitest';
import { startWithPeople } from './helpers.ts';

test('profiles count follows, and people are found by either name', async () => {
  const { ana, ben, cy, befriend } = await startWithPeople();
  await befriend(ana, ben);
  await cy.follow(ana);
  await cy.follow(ana);
  const changes = { displayName: ' Émile\u202E\n100% ', bio: 'Two\nlines', emoji: '🦊' };
  expect(await ben.call('PATCH', '/me', changes)).toMatchObject({
    displayName: 'Émile 100%',
    isInvisible: false,
  });
  await ben.call('PATCH', '/me', { isInvisible: true });
  expect(await ana.get(`/people/${ben.id}`)).toEqual({
    id: ben.id,
    name: 'ben',
    displayName: 'Émile 100%',
    emoji: '🦊',
    bio: 'Two\nlines',
    followerCount: 1,
    followingCount: 1,
    isFollowing: true,
    isFollower: true,
    isBlocked: false,
    isOnline: false,
  });
  expect(await ana.names('/people?relation=friends')).toEqual(['ben']);
  expect(await ana.names('/people?relation=followers')).toEqual(['ben', 'cy']);
  expect(await cy.names('/people?relation=following')).toEqual(['ana']);
  for (const query of ['éMI', '%', '@be'])
    expect(await ana.names(`/people?query=${encodeURIComponent(query)}`)).toEqual(['ben']);
  expect(await ana.get('/people?limit=1&offset=1')).toMatchObject({
    items: [{ name: 'cy' }],
    hasMore: true,
    total: 3,
  });
});

test('a blocked person reaches the blocker in no way, and nothing is lost by the block', async () => {
  const { ana, ben, cy, befriend } = await startWithPeople();
  await befriend(ana, ben);
  const post = await ana.post('by ana');
  const said = await ana.say('by ana');
  await ben.comment(post, 'by ben');
  await ben.tell(ana, 'by ben');
  const neutral = await cy.post('by cy');
  await ana.block(ben);
  const socket = await ana.connect();
  const bensSocket = await ben.connect();

  const refused = [
    await ben.attempt('GET', `/people/${ana.id}`),
    await ben.attempt('PUT', `/following/${ana.id}`),
    await ben.attempt('POST', '/messages', { userId: ana.id, text: 'by ben' }),
    await ben.attempt('POST', '/typing', { userId: ana.id, isTyping: true }),
    await ben.attempt('POST', '/comments', { postId: post.id, text: 'by ben' }),
    await ben.attempt('POST', `/items/${said.id}/reactions`, { emoji: '👍', isOn: true }),
  ];
  expect(refused.map(({ status }) => status)).toEqual([404, 404, 404, 404, 404, 404]);
  expect(refused[0].body).toEqual((await ben.attempt('GET', '/people/nobody')).body);

  await ben.call('PATCH', '/me', { displayName: 'by ben', bio: 'by ben' });
  await ben.call('PUT', `/connections/${bensSocket.id}`, { rooms: ['by ben'] });
  await ben.call('POST', '/typing', { room: 'global', isTyping: true });
  await ben.post('by ben @ana');
  await ben.say('by ben', { room: 'by ben' });
  await cy.say('by cy', { replyTo: (await ben.say('by ben @ana', { replyTo: said.id })).id });
  await ben.comment(neutral, 'by ben @ana');
  await ben.react(neutral);
  await cy.react(neutral);
  await ben.block(ana);
  await ben.call('DELETE', `/blocks/${ana.id}`);

  await socket.settle();
  const paths = [
    '/posts',
    '/messages?room=global',
    '/rooms',
    '/conversations',
    '/notifications',
    '/online',
    '/people',
  ];
  const seen = [socket.events(), await ana.get(`/comments?postId=${neutral.id}`)];
  for (const path of paths) seen.push(await ana.get(path));
  expect(JSON.stringify(seen)).toContain('by cy');
  expect(JSON.stringify(seen)).not.toMatch(new RegExp(`by ben|${ben.id}|reset`));
  expect(await ana.get(`/items/${neutral.id}`)).toMatchObject({ commentCount: 0 });
  expect((await ana.get('/people?relation=blocked')).items).toMatchObject([
    { displayName: 'ben', bio: '', isOnline: false },
  ]);
  expect(await ben.texts('/posts')).not.toContain('by ana');
  expect(await cy.texts(`/comments?postId=${post.id}`)).toEqual([]);

  await ana.call('DELETE', `/blocks/${ben.id}`);
  expect(await ana.texts(`/messages?userId=${ben.id}`)).toEqual(['by ben']);
  expect(await ana.get('/me')).toMatchObject({ followerCount: 0, followingCount: 0 });
});
