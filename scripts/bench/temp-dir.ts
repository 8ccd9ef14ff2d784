import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Cleanups, withCleanups } from './cleanups.ts';

/** Returns an empty folder, and adds its removal to `cleanups`. */
export async function createTempDir(cleanups: Cleanups): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'deskshop-bench-'));
  cleanups.push(() => rm(folder, { recursive: true, maxRetries: 10 }));
  return folder;
}

/** Calls `work` with an empty folder, and removes the folder afterwards. */
export function withTempDir<T>(work: (folder: string) => Promise<T>): Promise<T> {
  return withCleanups(async (cleanups) => work(await createTempDir(cleanups)));
}
