import { DeskshopError } from '../../common/errors.ts';
import { HOME, resolveHomePath } from '../files/paths.ts';

/** These hold code, or instructions for agents. What a job has fetched must never become either. */
const PROTECTED_FOLDER = /^(agents|apps|widgets|renderers|skills|autoresearch)(\/|$)|^jobs(\/[^/]+)?$/i;
const PROTECTED_NAME = /\.ya?ml$|^(soul|system|prompt)\.md$|^\.|allow-?list/i;

/** Returns the file that an output names, or throws if a job may not write there. */
export function resolveOutputPath(file: string, date: string): string {
  const path = resolveHomePath(file.replace(/\{\{\s*date\s*\}\}|\{date\}/g, date));
  if (!path) throw new DeskshopError('forbidden', `"${file}" is not a file under ${HOME}.`);
  if (!PROTECTED_FOLDER.test(path) && !path.split('/').some((name) => PROTECTED_NAME.test(name))) return path;
  throw new DeskshopError(
    'forbidden',
    `A job may not write "${path}", which could change code, settings or instructions. Use a folder such as reports/.`,
  );
}
