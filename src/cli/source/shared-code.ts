// The sources in one tree may import from its `lib/` folder. It is the only place outside its own that a build reads.
import { lstatSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { openFolder, type SourceFolder } from './folder.ts';
import { DEPARTMENTS } from './manifest.ts';
import { findSourceFile } from './paths.ts';
import { readPortably } from './portable.ts';

const PREFIX = '../../lib/';

const opened = new WeakMap<SourceFolder, SourceFolder | undefined>();

/** Returns where the shared folder is, if the source at `root` lies in a tree that has one. A link is not followed. */
export function findSharedFolder(root: string): string | undefined {
  if (!Object.hasOwn(DEPARTMENTS, basename(dirname(root)))) return undefined;
  const location = join(root, PREFIX.slice(0, -1));
  return lstatSync(location, { throwIfNoEntry: false })?.isDirectory() ? location : undefined;
}

function openSharedFolder(folder: SourceFolder, path: string): SourceFolder | undefined {
  if (!path.startsWith(PREFIX)) return undefined;
  if (!opened.has(folder)) {
    const location = findSharedFolder(folder.root);
    opened.set(folder, location ? openFolder(location) : undefined);
  }
  return opened.get(folder);
}

/** Like `findSourceFile`. Both `path` and the result are relative to the source folder. */
export function findSharedFile(folder: SourceFolder, path: string): string | undefined {
  const shared = openSharedFolder(folder, path);
  const found = shared && findSourceFile(shared, path.slice(PREFIX.length));
  return found && PREFIX + found;
}

export function readSharedFile(folder: SourceFolder, path: string): Buffer<ArrayBuffer> | undefined {
  const shared = openSharedFolder(folder, path);
  const name = path.slice(PREFIX.length);
  return shared?.has(name) ? readPortably(shared, name) : undefined;
}
