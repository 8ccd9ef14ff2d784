import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createRequestQueue } from '../../src/server/http/request-queue.ts';

/** Accepts one connection in each turn, as Node does. Returns how many had been accepted as each request was handled. */
async function connect(count: number): Promise<number[]> {
  const server = new EventEmitter();
  const enqueue = createRequestQueue(server);
  const handled: number[] = [];
  let accepted = 0;
  // An accept comes before the turn's immediates, so the one that stands in for it is queued first.
  let turn = setImmediate();
  while (accepted < count) {
    await turn;
    turn = setImmediate();
    accepted++;
    server.emit('connection');
    enqueue(() => handled.push(accepted));
  }
  await expect.poll(() => handled.length).toBe(count);
  return handled;
}

test('requests are handled in order, from their own turn on, and at most 200 in a turn', async () => {
  const enqueue = createRequestQueue(new EventEmitter());
  const indexes = [...Array(450).keys()];
  const handled: number[] = [];
  for (const index of indexes) enqueue(() => handled.push(index));
  for (const count of [200, 400, 450]) {
    await setImmediate();
    expect(handled).toEqual(indexes.slice(0, count));
  }
});

test('requests wait until the waiting connections have been accepted', async () => {
  expect(await connect(50)).toEqual(Array(50).fill(50));
});

test('a flood of connections does not stop the requests', async () => {
  const handled = await connect(2000);
  expect(handled[0]).toBeLessThan(300);
  expect(handled[1000]).toBeLessThan(2000);
});
