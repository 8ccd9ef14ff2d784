import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { sample } from '../../store/samples.ts';
import { startTestServer } from '../harness.ts';
import { restoreSample } from '../samples.ts';
import { actAs } from './helpers.ts';

test('opens the social tables in version 1, and replays their events', async () => {
  const server = await startTestServer();
  const zip = await JSZip.loadAsync(sample('social-1.zip'));
  const facts = JSON.parse(await zip.file('sample.json').async('string'));
  await restoreSample(server, zip);
  const [ana, ben] = [actAs(server, facts.ana), actAs(server, facts.ben)];
  expect(await ana.get('/me')).toMatchObject({
    displayName: 'Ana',
    bio: 'Sample text',
    emoji: '🦊',
    isInvisible: true,
  });
  expect(await ana.names('/people?relation=blocked')).toEqual(['cy']);
  expect((await ben.get('/posts?type=friends')).items).toMatchObject([
    { text: 'Try this', widget: { slug: 'todo' }, commentCount: 1, reactions: { '👍': [ben.id] } },
  ]);
  expect((await ana.get('/messages?room=global')).items).toMatchObject([
    { replyTo: { author: { name: 'ana' } } },
    { text: 'Hi' },
  ]);
  expect(await ana.names('/rooms')).toEqual(['global']);
  expect((await ben.get('/conversations')).items).toMatchObject([
    { lastMessage: { text: 'Unread' }, unreadCount: 1 },
  ]);
  expect((await ana.get('/notifications')).items.map(({ type }) => type)).toEqual([
    'reply',
    'reaction',
    'comment',
    'follow',
  ]);

  const socket = await ben.connect(facts.cursor);
  await socket.settle();
  expect(socket.events('message').map(({ message }) => message.text)).toEqual([
    'Hi',
    'Hello',
    'Read',
    'Unread',
  ]);
  expect(socket.events('post', 'comment', 'reactions', 'deleted', 'reset').map(({ type }) => type)).toEqual([
    'post',
    'comment',
    'reactions',
    'deleted',
  ]);
});
