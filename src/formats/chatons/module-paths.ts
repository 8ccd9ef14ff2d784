import { dirName } from '../../bundle/paths.ts';

const SUFFIXES = ['', '.js', '.json', '/index.js', '/index.json'];

/** Any other specifier names one of Node's modules, a package, or a place on a disk. */
export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** Returns the path that a relative specifier leads to from a file. It starts with `..` if it leaves the bundle. */
export function joinPath(from: string, specifier: string): string {
  const segments: string[] = [];
  for (const segment of (dirName(from) + specifier).split('/')) {
    if (segment === '..' && segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (segment !== '.' && segment !== '') segments.push(segment);
  }
  return segments.join('/');
}

/** Finds the file that a relative specifier names, as Node's `require` does. */
export function resolveModule(
  files: ReadonlyMap<string, unknown>,
  from: string,
  specifier: string,
): string | undefined {
  const path = joinPath(from, specifier);
  return SUFFIXES.map((suffix) => (path + suffix).replace(/^\//, '')).find((each) => files.has(each));
}
