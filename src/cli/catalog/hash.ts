import { createHash } from 'node:crypto';
import type { Files } from '../../bundle/bundle.ts';
import { sortByPath } from '../../bundle/paths.ts';

export function sha256(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export function sha256OfFiles(files: Files): string {
  const hash = createHash('sha256');
  for (const [path, bytes] of sortByPath(files)) {
    hash.update(`${path}\0${bytes.length}\0`).update(bytes);
  }
  return hash.digest('hex');
}
