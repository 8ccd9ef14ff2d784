import { createHash } from 'node:crypto';
import { afterEach, expect, test, vi } from 'vitest';
import { writeArchive } from '../../src/bundle/pack.ts';
import { listZip } from '../../src/bundle/zip-directory.ts';
import { filesOf } from './samples.ts';

const files = filesOf({ 'b.js': 'two '.repeat(50), 'assets/deep/é.png': 'one', 10: 'x', 9: 'y' });
const hashOf = async (given) =>
  createHash('sha256')
    .update(await writeArchive(given))
    .digest('hex');

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

test('the bytes are the same on any clock, in any zone and in any order', async () => {
  const hashes = new Set([await hashOf(files)]);
  for (const zone of ['Pacific/Kiritimati', 'America/Los_Angeles']) {
    vi.stubEnv('TZ', zone);
    vi.useFakeTimers({ toFake: ['Date'], now: zone.length * 1e11 });
    hashes.add(await hashOf(new Map([...files].reverse())));
  }
  expect(hashes.size).toBe(1);
});

test('it writes no folders, and does not compress images again', async () => {
  const entries = listZip(await writeArchive(files)).map(({ name, method }) => `${name} ${method}`);
  expect(entries).toEqual(['9 8', '10 8', 'assets/deep/é.png 0', 'b.js 8']);
});
