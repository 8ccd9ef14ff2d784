import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isManifestName } from '../../formats/read.ts';
import { isFolder } from '../paths.ts';
import { MANIFEST_NAMES } from '../source/manifest.ts';
import { listSources } from '../source/tree.ts';

export function hasManifest(path: string): boolean {
  return (
    isFolder(path) && readdirSync(path).some((name) => isManifestName(name) || MANIFEST_NAMES.includes(name))
  );
}

/** Returns the paths to check: the path itself, or the sources and bundles in a folder of them. */
export function expandPath(path: string): string[] {
  if (!isFolder(path) || hasManifest(path)) return [path];
  const entries = readdirSync(path, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'));
  const direct = entries.filter((entry) =>
    entry.isDirectory() ? hasManifest(join(path, entry.name)) : /\.(wp|zip)$/i.test(entry.name),
  );
  const inside = [
    ...listSources(path).map((source) => source.path),
    ...direct.map(({ name }) => name).sort(),
  ];
  return inside.length > 0 ? inside.map((name) => join(path, name)) : [path];
}
