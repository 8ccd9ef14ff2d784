import { sleep } from '../common/time.ts';

const SLICE_BYTES = 256 * 1024;

type Algorithm = 'SHA-256' | 'SHA-512';

/** Hashes `bytes` without blocking the page. */
export async function digest(
  algorithm: Algorithm,
  bytes: Uint8Array<ArrayBuffer>,
): Promise<Uint8Array<ArrayBuffer>> {
  // A plain-http site has no `crypto.subtle`.
  return new Uint8Array(await (crypto.subtle?.digest(algorithm, bytes) ?? hashInSlices(algorithm, bytes)));
}

export async function sha256Hex(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  return Array.from(await digest('SHA-256', bytes), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

async function hashInSlices(algorithm: Algorithm, bytes: Uint8Array): Promise<Uint8Array> {
  const { sha256, sha512 } = await import('@noble/hashes/sha2.js');
  const hash = (algorithm === 'SHA-256' ? sha256 : sha512).create();
  for (let offset = 0; offset < bytes.length; offset += SLICE_BYTES) {
    hash.update(bytes.subarray(offset, offset + SLICE_BYTES));
    await sleep();
  }
  return hash.digest();
}
