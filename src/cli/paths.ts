import { isAbsolute, relative, sep } from 'node:path';

/** True if `path` is `root` or lies under it. Resolve links in both first. */
export function isInside(root: string, path: string): boolean {
  const way = relative(root, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}
