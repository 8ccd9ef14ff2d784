import { fileURLToPath } from 'node:url';

/** A file that the build put beside the command. This module is built into a folder one below that. */
export function shipped(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}
