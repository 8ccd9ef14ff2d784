import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Calls `work` with an empty folder, and removes the folder afterwards. */
export async function withTempDir<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'deskshop-bench-'));
  return work(folder).finally(() => rm(folder, { recursive: true, maxRetries: 10 }));
}
