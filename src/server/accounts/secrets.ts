import { hash, randomBytes } from 'node:crypto';

/** Returns 256 random bits that are safe in a URL, a cookie and a shell. */
export function createSecret(): string {
  return randomBytes(32).toString('hex');
}

/** The database holds only this. A random secret cannot be found by trying, so a fast hash is enough. */
export function hashSecret(secret: string): string {
  return hash('sha256', secret);
}
