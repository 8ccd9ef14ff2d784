import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { link, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DeskshopError, tryOrUndefined } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import { createSecret } from '../accounts/secrets.ts';
import { type Config, MIN_SECRET_KEY_LENGTH } from '../config.ts';

export const KEY_FILE = 'secret-key';
const VERSION = 'v1';
const CIPHER = 'aes-256-gcm';

/** Returns the key from `DESKSHOP_SECRET_KEY`, or else from the data folder, where the first call creates it. */
export async function loadKey({ secretKey, dataDir }: Config): Promise<Buffer> {
  const text = secretKey ?? (await readKeyFile(dataDir));
  return Buffer.from(hkdfSync('sha256', text, '', 'deskshop credentials', 32));
}

async function readKeyFile(dataDir: string): Promise<string> {
  const path = join(dataDir, KEY_FILE);
  const text = await readFile(path, 'utf8').catch(async (error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
    await createKeyFile(dataDir, path);
    return readFile(path, 'utf8');
  });
  if (text.trim().length >= MIN_SECRET_KEY_LENGTH) return text.trim();
  throw new DeskshopError(
    'credential_unavailable',
    `The file "${KEY_FILE}" in the server's data folder is damaged. An administrator has to restore or delete it.`,
  );
}

/** The file appears whole, and never replaces one that another request or node has just created. */
async function createKeyFile(dataDir: string, path: string): Promise<void> {
  await mkdir(dataDir, { recursive: true, mode: 0o700 });
  const key = createSecret();
  const draft = `${path}.${randomId()}`;
  await writeFile(draft, key, { mode: 0o600, flush: true });
  await link(draft, path)
    // Some file systems have no links.
    .catch(() => writeFile(path, key, { mode: 0o600, flush: true, flag: 'wx' }))
    .catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'EEXIST') throw error;
    })
    .finally(() => rm(draft));
}

/** The result can be decrypted only with the same `binding`, so editing the database cannot redirect a secret. */
export function encrypt(key: Buffer, secret: string, binding: string): string {
  const iv = randomBytes(12);
  const cipher = createCipheriv(CIPHER, key, iv).setAAD(Buffer.from(binding));
  const content = Buffer.concat([cipher.update(secret), cipher.final()]);
  return [VERSION, ...[iv, cipher.getAuthTag(), content].map((part) => part.toString('base64url'))].join('.');
}

/** Returns `undefined` for another key, binding or version. */
export function decrypt(key: Buffer, encrypted: string, binding: string): string | undefined {
  const [version, ...parts] = encrypted.split('.');
  const [iv, tag, content] = parts.map((part) => Buffer.from(part, 'base64url'));
  if (version !== VERSION || !iv || !tag || !content) return undefined;
  return tryOrUndefined(() => {
    const decipher = createDecipheriv(CIPHER, key, iv, { authTagLength: 16 });
    decipher.setAAD(Buffer.from(binding)).setAuthTag(tag);
    return Buffer.concat([decipher.update(content), decipher.final()]).toString();
  });
}
