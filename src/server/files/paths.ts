// An account's files are rows of the database, so no path can reach the server's disk or another account.
import { DeskshopError } from '../../common/errors.ts';
import { apiError } from '../http/errors.ts';

/** How the API names the top of an account's files. Daemion keeps the same layout there. */
export const HOME = '~/.daemion';
const MAX_PATH_BYTES = 500;

/** Returns a relative path with no `.` or `..` in it, or `undefined` if it leaves its folder. */
function normalizePath(path: string): string | undefined {
  if (Buffer.byteLength(path) > MAX_PATH_BYTES || /[\p{Cc}\p{Cs}]/u.test(path)) {
    throw new DeskshopError(
      'invalid_arguments',
      `A path may have ${MAX_PATH_BYTES} bytes, and no control characters.`,
    );
  }
  if (/^([/\\]|[a-z]:)/i.test(path)) return undefined;
  const segments: string[] = [];
  for (const segment of path.split(/[/\\]/)) {
    if (segment === '..' && segments.pop() === undefined) return undefined;
    if (!['', '.', '..'].includes(segment)) segments.push(segment);
  }
  return segments.join('/');
}

/**
 * Returns the path within the account's files, or `undefined` if it lies outside. It may be relative, or start
 * with `~`, or with any folder named `.daemion`, as scripts for Daemion write it.
 */
export function resolveHomePath(path: string): string | undefined {
  return normalizePath(path.replace(/^((~|\/|[a-z]:)(.*?[/\\])?\.daemion|~)([/\\]|$)/i, ''));
}

export function requireHomePath(path: string): string {
  const resolved = resolveHomePath(path);
  if (resolved !== undefined) return resolved;
  throw apiError('forbidden', 'path outside home directory', `Only the files under ${HOME} are yours.`);
}

/** Joins a folder and a path that must stay inside it. */
export function resolveInside(folder: string, path: string): string {
  const resolved = normalizePath(path);
  if (resolved) return `${folder}/${resolved}`;
  throw apiError('invalid_arguments', 'path traversal not allowed', `Name a file inside ${HOME}/${folder}.`);
}
