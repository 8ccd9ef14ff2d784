import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import pLimit from 'p-limit';
import { rateLimitError } from '../http/errors.ts';

/** One of OWASP's settings for scrypt. Each hash takes 16 MiB. */
const COST = { N: 2 ** 14, r: 8, p: 5 };
const KEY_BYTES = 32;
/** Hashing shares Node's four worker threads with reading files, so it gets only two. */
const limit = pLimit(2);
const MAX_WAITING = 64;

function deriveKey(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  if (limit.pendingCount >= MAX_WAITING) throw rateLimitError('Too many people are signing in at once.', 5);
  return limit(
    () =>
      new Promise<Buffer>((resolve, reject) => {
        // Keyboards differ in how they encode an accented letter.
        scrypt(password.normalize('NFKC'), salt, KEY_BYTES, cost, (error, key) =>
          error ? reject(error) : resolve(key),
        );
      }),
  );
}

/** The result names its cost, so that the cost can rise without locking anyone out. */
export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await deriveKey(password, salt, COST);
  return ['scrypt', COST.N, COST.r, COST.p, salt.toString('base64'), key.toString('base64')].join('$');
}

/** It takes as long without a hash, so that the time does not reveal which names exist. */
export async function verifyPassword(password: string, hash: string | null | undefined): Promise<boolean> {
  if (!hash) {
    await hashPassword(password);
    return false;
  }
  const [, N, r, p, salt = '', expected = ''] = hash.split('$');
  const key = await deriveKey(password, Buffer.from(salt, 'base64'), {
    N: Number(N),
    r: Number(r),
    p: Number(p),
  });
  return timingSafeEqual(key, Buffer.from(expected, 'base64'));
}
