import { statSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { DeskshopError } from '../common/errors.ts';

/** True if `path` is `root` or is inside it. Resolve links in both first. */
export function isInside(root: string, path: string): boolean {
  const relativePath = relative(root, path);
  return relativePath !== '..' && !relativePath.startsWith(`..${sep}`) && !isAbsolute(relativePath);
}

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
}

export function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() === true;
}

/** Checks a folder that a command will write into, and will create if it is missing. */
export function assertNoFileAt(dir: string): void {
  if (isFile(dir))
    throw new DeskshopError('invalid_arguments', `${dir} is a file. Name a folder to write into.`);
}
