import type { Notice } from '../common/errors.ts';
import { summarizeNames } from './paths.ts';

const JUNK_NAME =
  /^(__MACOSX|\.DS_Store|\._.*|\.AppleDouble|\.Spotlight-V100|\.Trashes|\.fseventsd|\.localized|Icon\r|(eh)?thumbs\.db|desktop\.ini|\$RECYCLE\.BIN|\.directory|\.git|\.hg|\.svn|\.idea|\.vscode|\.#.*|\..*\.sw[op]|.*:Zone\.Identifier)$/is;

const SERVER_SCRIPT = /\.(php[3457s]?|phtml|phar|cgi|pl|py|rb|sh|bash)[. ]*$/i;

/** True for what systems, editors and version control leave in a folder. */
export function isJunkFile(path: string): boolean {
  return path.endsWith('~') || path.split('/').some((name) => JUNK_NAME.test(name));
}

export function isServerScript(path: string): boolean {
  return SERVER_SCRIPT.test(path);
}

export function getServerScriptWarnings(paths: string[]): Notice[] {
  const scripts = paths.filter(isServerScript);
  if (scripts.length === 0) return [];
  const message = `Left out ${summarizeNames(scripts)}: a bundle cannot hold server-side scripts.`;
  return [{ code: 'forbidden_file_type', message }];
}
