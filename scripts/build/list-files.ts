import { readdir } from 'node:fs/promises';
import { join, relative } from 'node:path';

/** Returns the sorted paths of all files under `folder`, relative to it and with forward slashes. */
export async function listFiles(folder: string): Promise<string[]> {
  return (await readdir(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .sort();
}
