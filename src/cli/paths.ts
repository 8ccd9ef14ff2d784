import { statSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { DeskshopError } from '../common/errors.ts';

/** True if `path` is `root` or lies under it. Resolve links in both first. */
export function isInside(root: string, path: string): boolean {
  const way = relative(root, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
}

export function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() === true;
}

/** For a folder that a command writes into, and makes if need be. */
export function assertNoFileAt(dir: string): void {
  if (isFile(dir))
    throw new DeskshopError('invalid_arguments', `${dir} is a file. Name a folder to write into.`);
}
