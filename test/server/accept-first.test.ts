import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { acceptConnectionsFirst } from '../../src/server/http/accept-first.ts';

/** Accepts one connection in each turn, as Node does. Returns how many had been accepted as each request was handled. */
async function connect(count: number): Promise<number[]> {
  const server = new EventEmitter();
  const schedule = acceptConnectionsFirst(server);
  const handled: number[] = [];
  let accepted = 0;
  // An accept comes before the turn's immediates, which these stand in for by being queued first.
  let turn = setImmediate();
  while (accepted < count) {
    await turn;
    turn = setImmediate();
    accepted++;
    server.emit('connection');
    schedule(() => handled.push(accepted));
  }
  await expect.poll(() => handled.length).toBe(count);
  return handled;
}

test('a request on an open connection is handled at once', () => {
  let isHandled = false;
  acceptConnectionsFirst(new EventEmitter())(() => {
    isHandled = true;
  });
  expect(isHandled).toBe(true);
});

test('requests wait until the waiting connections have been accepted', async () => {
  expect(await connect(50)).toEqual(Array(50).fill(50));
});

test('a flood of connections does not stop the requests', async () => {
  const handled = await connect(2000);
  expect(Math.max(...handled.map((accepted, index) => accepted - index))).toBeLessThan(300);
});
