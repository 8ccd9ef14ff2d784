import { createHash } from 'node:crypto';
import { constants, crc32, deflateRawSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import JSZip from 'jszip';
import { expect, onTestFinished, test, vi } from 'vitest';
import { unpackEntry } from '../../src/archive/unpack.ts';
import { writeArchive } from '../../src/archive/write.ts';
import { listZip } from '../../src/archive/zip-directory.ts';
import { MIB } from '../../src/bundle/limits.ts';
import { readBackup } from '../../src/installer/backup/format.ts';
import { createRawZip, text } from '../bundle/samples.ts';

const createEntry = (content, changes = {}) => ({
  ...listZip(createRawZip([['a', content]]))[0],
  ...changes,
});

/** Counts the bytes that JSZip inflates for us until the test ends. */
function countInflatedBytes() {
  const counter = { bytes: 0 };
  const filePrototype = Object.getPrototypeOf(new JSZip().file('a', '').file('a'));
  const { internalStream } = filePrototype;
  const spy = vi.spyOn(filePrototype, 'internalStream').mockImplementation(function (type) {
    return internalStream.call(this, type).on('data', (chunk) => {
      counter.bytes += chunk.length;
    });
  });
  onTestFinished(() => spy.mockRestore());
  return counter;
}

test('what is written unpacks again at any size, and zlib agrees on its content and checksum', async () => {
  const sizes = fc.oneof(fc.integer({ min: 1, max: 70_000 }), fc.constantFrom(2048, 16_384, 32_768));
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ minLength: 1 }), sizes, async (pattern, size) => {
      const bytes = Buffer.alloc(size, pattern);
      const [entry] = listZip(await writeArchive(new Map([['a', bytes]])));
      expect(bytes.equals(await unpackEntry(entry, 'a'))).toBe(true);
      expect(bytes.equals(inflateRawSync(entry.compressed))).toBe(true);
      expect(entry.crc).toBe(crc32(bytes));
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('data that does not compress unpacks across many input blocks', async () => {
  const bytes = createHash('shake256', { outputLength: MIB }).update('seed').digest();
  expect(bytes.equals(await unpackEntry(createEntry(bytes), 'a'))).toBe(true);
});

test('a stream that was flushed but never finished unpacks', async () => {
  const compressed = deflateRawSync('one', { finishFlush: constants.Z_SYNC_FLUSH });
  expect(text(await unpackEntry(createEntry('one', { compressed }), 'a'))).toBe('one');
});

test.each([
  ['one byte more than declared', { size: 99_999 }, 'a is larger than the zip says'],
  ['content where none is declared', { size: 0 }, 'a is larger than the zip says'],
  ['data that is not Deflate', { compressed: Uint8Array.of(255, 255, 255) }, 'a cannot be unpacked'],
  ['a wrong checksum', { crc: 1 }, 'a fails its checksum'],
  ['uncompressed data of another size', { method: 0 }, 'a fails its checksum'],
])('an entry with %s is rejected', async (_, changes, cause) => {
  await expect(unpackEntry(createEntry(new Uint8Array(100_000), changes), 'a')).rejects.toMatchObject({
    code: 'corrupt_archive',
    message: expect.stringContaining(cause),
  });
});

test('a zip bomb stops inflating within the block that exceeds its declared size', async () => {
  const inflated = countInflatedBytes();
  const bomb = createEntry(new Uint8Array(64 * MIB), { size: 10 });
  await expect(unpackEntry(bomb, 'a')).rejects.toThrow('larger than the zip says');
  const bytesAtRejection = inflated.bytes;
  // Unpacking another entry gives the bomb's stream the time to continue, if it were going to.
  await unpackEntry(createEntry('x'), 'b');
  expect(inflated.bytes).toBe(bytesAtRejection + 1);
  // JSZip reads 16 KiB at a time, which Deflate expands by a factor of 1,032 at most.
  expect(bytesAtRejection).toBeLessThanOrEqual(16 * 1024 * 1032);
});

test('a backup that declares over 1 GiB is rejected before anything inflates', async () => {
  const inflated = countInflatedBytes();
  const backup = new Blob([createRawZip([['backup.json', '{}', { size: 2 ** 30 + 1 }]])]);
  await expect(readBackup(backup)).rejects.toThrow('unpacks to over 1 GiB');
  expect(inflated.bytes).toBe(0);
});

test('a backup that understates a size is rejected', async () => {
  const backup = new Blob([createRawZip([['backup.json', new Uint8Array(MIB), { size: 2 }]])]);
  await expect(readBackup(backup)).rejects.toMatchObject({ code: 'invalid_backup' });
});
