import { readdir } from 'node:fs/promises';
import { join, relative } from 'node:path';

/** Paths from `folder`, with forward slashes, sorted. */
export async function filesUnder(folder: string): Promise<string[]> {
  return (await readdir(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .sort();
}
