import { EventEmitter } from 'node:events';
import { watch } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { watchFolders } from '../../src/cli/dev/watch.ts';

vi.mock('node:fs', () => ({
  readdirSync: () => [],
  watch: vi.fn(() => Object.assign(new EventEmitter(), { close() {} })),
}));

afterEach(() => vi.useRealTimers());

test('a save during a rebuild starts the next rebuild only once that one has finished', async () => {
  vi.useFakeTimers();
  const finishers = [];
  watchFolders(['source'], () => new Promise((resolve) => finishers.push(resolve)));
  for (const name of ['a.ts', 'b.ts']) {
    const [, listener] = watch.mock.lastCall;
    listener('change', name);
    await vi.runAllTimersAsync();
  }
  expect(finishers).toHaveLength(1);
  finishers[0]();
  await vi.runAllTimersAsync();
  expect(finishers).toHaveLength(2);
});
