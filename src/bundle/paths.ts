import type { Files } from './bundle.ts';

/** A path as `Files` keys it. `..` is left for the caller to judge. */
export function normalizePath(path: string): string {
  return path
    .normalize('NFC')
    .split(/[\\/]/)
    .filter((part) => part !== '' && part !== '.')
    .join('/');
}

/** True for a path that climbs out of its folder, or names a drive or a URL. */
export function escapesBundle(path: string): boolean {
  return /^([a-z]:|[a-z][a-z0-9+.-]*:[\\/]|(data|blob|javascript):|[\\/]{2})|(^|[\\/])\.\.([\\/]|$)/i.test(
    path,
  );
}

/** Text whose percent escapes are broken is given back as it is. */
export function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function asUrlPath(reference: string): string {
  return percentDecode(reference.replace(/[?#].*/s, ''));
}

/** In JSON, the typed `"src\timer.js"` holds a tab. */
function withBackslashes(reference: string): string {
  return reference.replace(/[\b\f\n\r\t]/g, (control) => JSON.stringify(control).slice(1, -1));
}

/** The file that a manifest means, however its path is spelled. Letter case counts only where it has to. */
export function findPath(files: Files, reference: string): string | undefined {
  const spellings = [reference, asUrlPath(reference), withBackslashes(reference)].map(normalizePath);
  const exact = spellings.find((path) => files.has(path));
  if (exact) return exact;
  const lowered = spellings.map((path) => path.toLowerCase());
  const alike = [...files.keys()].filter((path) => lowered.includes(path.toLowerCase()));
  return alike.length === 1 ? alike[0] : undefined;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** With its closing slash, or empty at the root. */
export function dirName(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

/** A few names for a message. */
export function summarizeNames(names: string[], shown = 5): string {
  const rest = names.length - shown;
  return names.slice(0, shown).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** The entries of a map, in an order that no locale or file system can change. */
export function sortByPath<T>(entries: Iterable<[string, T]>): [string, T][] {
  return [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
}
