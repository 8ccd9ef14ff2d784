import { createHash } from 'node:crypto';
import JSZip from 'jszip';
import { afterEach, expect, test, vi } from 'vitest';
import { writeArchive } from '../../src/archive/write.ts';
import { listZip } from '../../src/archive/zip-directory.ts';
import { toFiles } from '../bundle/samples.ts';

const files = toFiles({ 'b.js': 'two '.repeat(50), 'assets/deep/é.png': 'one', 10: 'x', 9: 'y', empty: '' });
const hashArchive = async (given) =>
  createHash('sha256')
    .update(await writeArchive(given))
    .digest('hex');

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

test('the bytes are the same on any clock, in any zone and in any order', async () => {
  const hashes = new Set([await hashArchive(files)]);
  for (const zone of ['Pacific/Kiritimati', 'America/Los_Angeles']) {
    vi.stubEnv('TZ', zone);
    vi.useFakeTimers({ toFake: ['Date'], now: zone.length * 1e11 });
    hashes.add(await hashArchive(new Map([...files].reverse())));
  }
  // The hash is hard-coded, so that this fails on a machine, Node or JSZip version that writes other bytes.
  expect([...hashes]).toEqual(['135dedf2c418f7e736f0488ff4bf88e86918d33ea98f18b19ec59ab6bd4a791b']);
});

test('it writes no folders, and does not compress images again', async () => {
  const entries = listZip(await writeArchive(files)).map(({ name, method }) => `${name} ${method}`);
  expect(entries).toEqual(['9 8', '10 8', 'assets/deep/é.png 0', 'b.js 8', 'empty 0']);
});

test('JSZip alone reads every name and byte back', async () => {
  const zip = await JSZip.loadAsync(await writeArchive(files), { checkCRC32: true });
  expect(Object.keys(zip.files).sort()).toEqual([...files.keys()].sort());
  for (const [path, bytes] of files) expect(await zip.file(path).async('uint8array')).toEqual(bytes);
});
