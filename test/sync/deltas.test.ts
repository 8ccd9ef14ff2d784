import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { syncAll } from '../../src/sync/rounds.ts';
import { connect, startWithClient } from '../server/sync/client.ts';
import { settle, startPair } from './devices.ts';

/** Opens the sockets of a writer and a reader. Returns a function that waits for the announcement of a revision. */
async function listen(server, user) {
  const path = `/streams/${user.id}/socket`;
  const [, { messages }] = [await server.openSocket(path, user), await server.openSocket(path, user)];
  await vi.waitUntil(() => messages.length > 0);
  return (revision) =>
    vi.waitUntil(() => messages.find((message) => message.revision === revision), {
      interval: 2,
      timeout: 30_000,
    });
}

test('a delta is the reply that a pull would get, and a large commit has none', async () => {
  const { server, user, client } = await startWithClient();
  const reader = connect(server, user);
  const waitFor = await listen(server, user);
  const value = fc.oneof(fc.constantFrom(undefined, 'x'.repeat(5000)), fc.string({ unit: 'binary' }));
  const values = fc.dictionary(fc.constantFrom('pref/a', 'data/note/card/b', 'data/note/card/c'), value, {
    minKeys: 1,
  });
  await fc.assert(
    fc.asyncProperty(values, async (written) => {
      await reader.pull();
      const baseCursor = reader.cursor;
      const { revision } = await client.write(written);
      fc.pre(revision > 0);
      const isLarge = JSON.stringify(written).length > 4096;
      expect((await waitFor(revision)).delta).toEqual(
        isLarge ? undefined : { ...(await reader.pull()), baseCursor },
      );
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a device takes a delta in place of a pull only if it leads from its cursor to the latest revision', async () => {
  const { server, user, laptop, phone, card } = await startPair();
  await settle(laptop, phone);
  const waitFor = await listen(server, user);
  async function write(text) {
    await laptop.write('note', card, 'text', text);
    await laptop.sync();
    return waitFor((await laptop.database.get('sync')).revision);
  }
  async function receive(revision, delta) {
    phone.requests.length = 0;
    await syncAll(phone.context, revision, delta);
    return { requests: phone.requests.length, ...(await phone.read('note', card)) };
  }

  const first = await write('one');
  expect(await receive(first.revision, first.delta)).toEqual({ requests: 0, text: 'one' });

  await write('missed');
  const third = await write('three');
  expect(await receive(third.revision, third.delta)).toEqual({ requests: 1, text: 'three' });

  const [overtaken, fifth] = [await write('four'), await write('five')];
  expect(await receive(fifth.revision, overtaken.delta)).toEqual({ requests: 1, text: 'five' });

  const sixth = await write('six');
  await phone.write('note', card, 'own', 'unsent');
  expect(await receive(sixth.revision, sixth.delta)).toEqual({ requests: 1, text: 'six', own: 'unsent' });
});
