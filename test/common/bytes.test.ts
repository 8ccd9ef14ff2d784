import { expect, test } from 'vitest';
import { fromBase64, toBase64 } from '../../src/common/bytes.ts';

test.each([0, 1, 8193, 512 * 1024])('base64 of %i bytes agrees with Node, and decodes again', (length) => {
  const bytes = Buffer.alloc(length, Uint8Array.of(0, 255, 128, 7, 200));
  expect(toBase64(bytes)).toBe(bytes.toString('base64'));
  expect(bytes.equals(fromBase64(toBase64(bytes)))).toBe(true);
});
