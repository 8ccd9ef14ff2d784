import { existsSync, lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { BundleType } from '../../bundle/bundle.ts';
import { DEPARTMENTS } from './manifest.ts';

export interface SourceLocation {
  /** Such as `widgets/pomodoro`. */
  path: string;
  type: BundleType;
  /** A link could lead anywhere, so it is never followed. */
  isLink: boolean;
}

/** The source folders under `root`, in an order that no file system can change. */
export function listSources(root: string): SourceLocation[] {
  return Object.entries(DEPARTMENTS).flatMap(([department, type]): SourceLocation[] => {
    const location = join(root, department);
    if (!existsSync(location)) return [];
    if (lstatSync(location).isSymbolicLink()) return [{ path: department, type, isLink: true }];
    if (!lstatSync(location).isDirectory()) return [];
    return readdirSync(location, { withFileTypes: true })
      .filter((entry) => !entry.name.startsWith('.') && !entry.isFile())
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .map((entry) => ({ path: `${department}/${entry.name}`, type, isLink: entry.isSymbolicLink() }));
  });
}
