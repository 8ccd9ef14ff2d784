import * as ed from '@noble/ed25519';
import { sha512 } from '@noble/hashes/sha2.js';
import { fromBase64, toBase64 } from '../common/bytes.ts';
import { DeskshopError, tryOrUndefined } from '../common/errors.ts';
import { digest } from './digest.ts';

// By default, the library would hash with `crypto.subtle`, which plain-http sites lack.
ed.hashes.sha512 = sha512;
ed.hashes.sha512Async = (bytes) => digest('SHA-512', bytes as Uint8Array<ArrayBuffer>);

/** Accepts only the encodings that RFC 8032 allows. */
const STRICT = { zip215: false };

/** Both keys are the base64 of 32 raw bytes. */
export function generateKeys(): { secretKey: string; publicKey: string } {
  const secretKey = toBase64(ed.utils.randomSecretKey());
  return { secretKey, publicKey: derivePublicKey(secretKey) };
}

export function derivePublicKey(secretKey: string): string {
  return toBase64(ed.getPublicKey(parseSeed(secretKey)));
}

/** Returns the text of `registry.json.sig`: a detached Ed25519 signature in base64, then a newline. */
export function sign(bytes: Uint8Array, secretKey: string): string {
  return `${toBase64(ed.sign(bytes, parseSeed(secretKey)))}\n`;
}

/** False for a wrong or malformed signature. Throws `invalid_key` if `publicKey` is malformed. */
export function verify(bytes: Uint8Array, signature: string, publicKey: string): boolean {
  const [key, raw] = [parsePublicKey(publicKey), tryFromBase64(signature)];
  return raw?.length === 64 && ed.verify(raw, bytes, key, STRICT);
}

/** Like `verify`, but does not block the page while a big catalog is hashed. */
export async function verifyAsync(bytes: Uint8Array, signature: string, publicKey: string): Promise<boolean> {
  const [key, raw] = [parsePublicKey(publicKey), tryFromBase64(signature)];
  return raw?.length === 64 && ed.verifyAsync(raw, bytes, key, STRICT);
}

function parsePublicKey(text: string): Uint8Array {
  const key = tryFromBase64(text);
  if (key?.length === 32) return key;
  throw new DeskshopError(
    'invalid_key',
    'That is not a public key. A key is 44 characters of base64, as `deskshop keygen` prints it.',
  );
}

/** Accepts a 32-byte seed, or libsodium's 64 bytes: the seed followed by the public key. */
function parseSeed(secretKey: string): Uint8Array {
  const raw = tryFromBase64(secretKey);
  if (raw?.length === 32 || raw?.length === 64) return raw.subarray(0, 32);
  throw new DeskshopError(
    'invalid_key',
    'The signing key is not the base64 of an Ed25519 secret key. Make one with `deskshop keygen`.',
  );
}

function tryFromBase64(text: string): Uint8Array | undefined {
  return tryOrUndefined(() => fromBase64(text.trim()));
}
