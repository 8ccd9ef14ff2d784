import { createPublicKey, verify as nodeVerify } from 'node:crypto';
import { afterEach, expect, test, vi } from 'vitest';
import { derivePublicKey, generateKeys, sign, verify, verifyAsync } from '../../src/catalog/signature.ts';

const { secretKey, publicKey } = generateKeys();
const bytes = new TextEncoder().encode('{"version":1}');
const raw = (base64) => Buffer.from(base64, 'base64');

afterEach(() => vi.unstubAllGlobals());

test('a signature is plain Ed25519 in base64, then a newline', () => {
  const signature = sign(bytes, secretKey);
  const key = createPublicKey({
    format: 'jwk',
    key: { kty: 'OKP', crv: 'Ed25519', x: raw(publicKey).toString('base64url') },
  });
  expect(signature).toMatch(/^[\w+/]{86}==\n$/);
  expect(nodeVerify(null, bytes, key, raw(signature))).toBe(true);
});

test('only the same bytes under the same key verify', () => {
  const signature = sign(bytes, secretKey);
  expect(verify(bytes, signature, ` ${publicKey}\n`)).toBe(true);
  expect(verify(bytes.slice(1), signature, publicKey)).toBe(false);
  expect(verify(bytes, signature, generateKeys().publicKey)).toBe(false);
  for (const malformed of ['', '<html>', signature.slice(4)])
    expect(verify(bytes, malformed, publicKey)).toBe(false);
});

test("libsodium's long secret keys work, and anything else is rejected as invalid", () => {
  expect(derivePublicKey(Buffer.concat([raw(secretKey), raw(publicKey)]).toString('base64'))).toBe(publicKey);
  expect(() => verify(bytes, '', 'AAAA')).toThrow(expect.objectContaining({ code: 'invalid_key' }));
  expect(() => sign(bytes, 'nonsense')).toThrow(expect.objectContaining({ code: 'invalid_key' }));
  expect(() => verify(bytes, '', 'nonsense')).toThrow(expect.objectContaining({ code: 'invalid_key' }));
});

test.each([
  ['with', crypto],
  ['without', {}],
])('a big catalog is verified asynchronously, %s crypto.subtle', async (_, given) => {
  const big = new Uint8Array(600_000).fill(7);
  const signature = sign(big, secretKey);
  vi.stubGlobal('crypto', given);
  expect(await verifyAsync(big, signature, publicKey)).toBe(true);
  expect(await verifyAsync(big.with(-1, 8), signature, publicKey)).toBe(false);
  expect(await verifyAsync(big, '<html>', publicKey)).toBe(false);
});
