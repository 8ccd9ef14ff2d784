import { expect, test, vi } from 'vitest';
import { createManifest, openTab } from './rig.ts';

async function setUp() {
  const { start } = await openTab(
    ['a', 'b'].map((slug) => createManifest(slug, { permissions: ['events'] })),
  );
  return [await start('a'), await start('b')];
}

test('each matching subscription receives a broadcast once, and the sender does not', async () => {
  const [a, b] = await setUp();
  const received = [];
  const patterns = ['timer.done', 'timer.done', 'timer.*', '*', 'timer', 'other.*'];
  const stops = patterns.map((pattern) =>
    b.events.subscribe(pattern, (...args) => received.push([pattern, ...args])),
  );
  a.events.subscribe('*', () => received.push('echo'));
  await a.events.publish('timer.done', { minutes: 25 });
  expect(received).toEqual(
    patterns.slice(0, 4).map((pattern) => [pattern, { minutes: 25 }, 'timer.done', 'a']),
  );

  received.length = 0;
  for (const stop of stops.slice(1)) stop();
  await a.events.publish('timer.done');
  expect(received).toEqual([['timer.done', null, 'timer.done', 'a']]);
});

test('losing the permission stops both receiving and sending', async () => {
  const [a, b] = await setUp();
  const listener = vi.fn();
  b.events.subscribe('*', listener);
  await a.events.publish('before');
  b.record.grants.length = 0;
  await a.events.publish('after');
  expect(listener).toHaveBeenCalledOnce();
  await expect(b.events.publish('x')).rejects.toMatchObject({ code: 'permission_denied' });
  await expect(a.events.publish('')).rejects.toMatchObject({ code: 'invalid_arguments' });
});

test('broadcasts keep their order, also when one waits for the wires', async () => {
  const [a, b] = await setUp();
  const received = [];
  b.events.subscribe('*', (_, topic) => received.push(topic));
  await Promise.all([
    a.call('events.publish', { topic: 'first', unlessWired: true }),
    a.events.publish('second'),
  ]);
  expect(received).toEqual(['first', 'second']);
});
