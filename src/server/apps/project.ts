// Vite needs real files, so an app's files are copied from the database into the data folder.
import { mkdir, readFile as readDiskFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { ServerContext } from '../context.ts';
import { readFolder } from '../files/files.ts';

/** Lists the files that were copied, so that they go when they are deleted, and no others do. */
const COPIED_FILE = '.deskshop-files.json';

export function getProjectDir({ config }: ServerContext, userId: string, name: string): string {
  return resolve(config.dataDir, 'apps', userId, name);
}

export async function copyProject(context: ServerContext, userId: string, name: string): Promise<void> {
  const dir = getProjectDir(context, userId, name);
  const files = await readFolder(context.db, userId, `apps/${name}`);
  files.delete(COPIED_FILE);
  const listPath = join(dir, COPIED_FILE);
  const earlier: string[] = await readDiskFile(listPath, 'utf8')
    .then(JSON.parse)
    .catch(() => []);
  for (const path of earlier) if (!files.has(path)) await rm(join(dir, path), { force: true });
  await mkdir(dir, { recursive: true });
  for (const [path, bytes] of files) {
    const target = join(dir, path);
    // Vite would take a file that is written again for a change.
    if ((await readDiskFile(target).catch(() => undefined))?.equals(bytes)) continue;
    await mkdir(dirname(target), { recursive: true });
    await writeFile(target, bytes);
  }
  await writeFile(listPath, JSON.stringify([...files.keys()]));
  // Vite serves every file below the nearest package.json, and one further up would include the data folder.
  await writeFile(join(dir, 'package.json'), '{ "private": true, "type": "module" }\n', { flag: 'wx' }).catch(
    (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EEXIST') throw error;
    },
  );
}
