import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createManifest, openTab } from './rig.ts';

beforeEach(() => vi.useFakeTimers({ toFake: ['Date'] }));
afterEach(() => vi.useRealTimers());

async function setUp() {
  const tab = await openTab(
    ['mail', 'other'].map((slug) => createManifest(slug, { permissions: ['queue'] })),
  );
  return { ...tab, ...(await tab.start('mail')) };
}
const payloads = async (messages) => (await messages).map(({ payload }) => payload);

test('messages come oldest first, by topic and bundle, once they are due', async () => {
  const { queue, start } = await setUp();
  await queue.enqueue('send', 'later', { delay: 5000 });
  await Promise.all([1, 2, null].map((payload) => queue.enqueue('send', payload)));
  await queue.enqueue('print', 'elsewhere');
  expect(await (await start('other')).queue.consume('send')).toEqual([]);
  expect(await payloads(queue.consume('send', { limit: 2 }))).toEqual([1, 2]);
  expect(await payloads(queue.consume('send'))).toEqual([null]);
  vi.advanceTimersByTime(5000);
  expect(await queue.consume('send')).toMatchObject([{ topic: 'send', payload: 'later', attempts: 1 }]);
});

test('an idempotency key applies to its topic, and for a week after the work is done', async () => {
  const { queue } = await setUp();
  const enqueue = (topic = 'send') => queue.enqueue(topic, 'hello', { key: 'k' });
  const [first, second] = await Promise.all([enqueue(), enqueue()]);
  expect([first.deduplicated, second]).toEqual([false, { id: first.id, deduplicated: true }]);
  expect((await enqueue('print')).deduplicated).toBe(false);
  await queue.ack((await queue.consume('send'))[0].id);
  await queue.ack(first.id);
  vi.advanceTimersByTime(6 * 86_400_000);
  expect([(await enqueue()).deduplicated, await queue.consume('send')]).toEqual([true, []]);
  vi.advanceTimersByTime(2 * 86_400_000);
  expect((await enqueue()).deduplicated).toBe(false);
});

test('a failing message backs off, becomes a dead letter at the fifth attempt, and frees its key', async () => {
  const { queue } = await setUp();
  const { id } = await queue.enqueue('send', 'hello', { key: 'k' });
  for (const seconds of [2, 4, 8, 16]) {
    expect(await queue.consume('send')).toHaveLength(1);
    expect(await queue.nack(id, { error: 'Offline' })).toEqual({ deadLettered: false });
    vi.advanceTimersByTime(seconds * 1000 - 1);
    expect(await queue.consume('send')).toEqual([]);
    vi.advanceTimersByTime(1);
  }
  await queue.consume('send');
  expect(await queue.nack(id)).toEqual({ deadLettered: true });
  expect((await queue.enqueue('send', 'anew', { key: 'k' })).deduplicated).toBe(false);
  expect(await queue.deadLetters()).toMatchObject([
    { id, payload: 'hello', attempts: 5, lastError: 'Offline' },
  ]);
  expect(await queue.deadLetters('print')).toEqual([]);
  await queue.ack(id);
  expect([await queue.deadLetters(), await payloads(queue.consume('send'))]).toEqual([[], ['anew']]);
  await expect(queue.nack(id)).rejects.toMatchObject({ code: 'not_found' });
});

test('what a crashed frame held is delivered again, but not forever', async () => {
  const { queue, start } = await setUp();
  await queue.enqueue('send', 'poison');
  for (const attempts of [1, 2, 3, 4, 5]) {
    const worker = await start('mail');
    await expect.poll(() => worker.queue.consume('send')).toMatchObject([{ attempts }]);
    worker.stop();
  }
  await expect
    .poll(async () => [...(await queue.consume('send')), ...(await queue.deadLetters())])
    .toMatchObject([{ attempts: 5, lastError: expect.stringContaining('never acknowledged') }]);
});

test('a lease expires, and the late nack does not disturb the next consumer', async () => {
  const { queue, start } = await setUp();
  const next = (await start('mail', { cardId: 'odd/mail#2' })).queue;
  const { id } = await queue.enqueue('send', 'slow');
  await queue.consume('send', { lease: 1000 });
  expect(await next.consume('send')).toEqual([]);
  vi.advanceTimersByTime(1000);
  expect(await next.consume('send')).toMatchObject([{ id, attempts: 2 }]);
  await queue.nack(id, { delay: 0 });
  expect(await queue.consume('send')).toEqual([]);
});

test('two tabs never get the same message', async () => {
  const one = await setUp();
  const all = Array.from({ length: 30 }, (_, index) => index);
  await Promise.all(all.map((index) => one.queue.enqueue('send', index)));
  const two = await (await one.another()).start('mail');
  const done = [];
  async function work({ queue }) {
    for (;;) {
      const batch = await queue.consume('send', { limit: 2 });
      if (batch.length === 0) return;
      done.push(...batch.map(({ payload }) => payload));
      await Promise.all(batch.map(({ id }) => queue.ack(id)));
    }
  }
  await Promise.all([work(one), work(two)]);
  expect(done.sort((a, b) => a - b)).toEqual(all);
});

test('a full quota rejects new messages, and the existing ones can still be processed', async () => {
  const { queue, fill } = await setUp();
  const { id } = await queue.enqueue('send', 'x'.repeat(500));
  await fill('mail');
  await expect(queue.enqueue('send', 'more')).rejects.toMatchObject({ code: 'quota_exceeded' });
  await queue.consume('send');
  await queue.nack(id, { delay: 0, error: 'No room for this' });
  expect(await queue.consume('send')).toMatchObject([{ id, attempts: 2 }]);
  await queue.ack(id);
  expect((await queue.enqueue('send', 'more')).deduplicated).toBe(false);
});

test('a damaged record does not stop the others', async () => {
  const { queue, host } = await setUp();
  (await host.data.open('mail', 'queue/v1')).write('broken', '{"id":');
  await queue.enqueue('send', 'fine');
  expect(await payloads(queue.consume('send'))).toEqual(['fine']);
});

test('leases that a newer version wrote are left untouched', async () => {
  const { queue, host } = await setUp();
  const newer = { version: 2, claims: ['kept'] };
  await queue.enqueue('send', 'waiting');
  await host.database.write([['queue-leases/mail', newer]]);
  await expect(queue.consume('send')).rejects.toMatchObject({ code: 'newer_format' });
  expect(await host.database.get('queue-leases/mail')).toEqual(newer);
});
