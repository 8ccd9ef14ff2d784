import { fileURLToPath } from 'node:url';

/**
 * Returns the path of a file that ships beside the command. This module is built into a subfolder of that.
 */
export function getShippedPath(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}
