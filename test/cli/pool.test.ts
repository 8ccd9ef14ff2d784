import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { mapConcurrently } from '../../src/cli/pool.ts';

async function waitTicks(count) {
  for (let tick = 0; tick < count; tick++) await setImmediate();
}

test('results keep the order of the items, and no more than the limit run at once', async () => {
  let running = 0;
  let peak = 0;
  const results = await mapConcurrently([5, 1, 3, 0, 2], 2, async (ticks) => {
    peak = Math.max(peak, ++running);
    await waitTicks(ticks);
    running--;
    return ticks * 10;
  });
  expect([results, peak]).toEqual([[50, 10, 30, 0, 20], 2]);
});

test('a failure rejects after the running items finish, and no further item starts', async () => {
  const finished = [];
  const mapping = mapConcurrently(['slow', 'failing', 'queued'], 2, async (name) => {
    if (name === 'failing') throw new Error('No water');
    await waitTicks(3);
    finished.push(name);
  });
  await expect(mapping).rejects.toThrow('No water');
  expect(finished).toEqual(['slow']);
});
