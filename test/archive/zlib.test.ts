import { crc32 as nativeCrc32 } from 'node:zlib';
import fc from 'fast-check';
import { afterAll, describe, expect, test, vi } from 'vitest';

afterAll(() => vi.restoreAllMocks());

const inNode = await import('../../src/archive/zlib.ts');
vi.resetModules();
vi.spyOn(process, 'getBuiltinModule').mockReturnValueOnce(undefined);
const inBrowser = await import('../../src/archive/zlib.ts');

describe.each(Object.entries({ Node: inNode, 'a browser': inBrowser }))('in %s', (_, zlib) => {
  test('what is deflated inflates again, at every size of window', () => {
    const sizes = fc.oneof(fc.integer({ min: 1, max: 70_000 }), fc.constantFrom(2048, 16_384, 32_768));
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 1 }), sizes, (pattern, size) => {
        const bytes = Buffer.alloc(size, pattern);
        expect(bytes.equals(zlib.inflate(zlib.deflate(bytes), size))).toBe(true);
        expect(zlib.crc32(bytes)).toBe(nativeCrc32(bytes));
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  test('inflating stops at the limit, and at data that is not Deflate', () => {
    expect(zlib.inflate(zlib.deflate(new Uint8Array(100_000)), 99_999)).toBe('too large');
    expect(zlib.inflate(Uint8Array.of(255, 255, 255), 100)).toBe('garbled');
  });
});
