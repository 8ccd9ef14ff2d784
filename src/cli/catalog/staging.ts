import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DeskshopError } from '../../common/errors.ts';
import { assertNoFileAt } from '../paths.ts';

const FOLDERS = ['bundles', 'icons', 'cards'];

/**
 * Everything that a build replaces. `registry.json` comes last, so that it never names a file that is not yet
 * there.
 */
const OWNED = [...FOLDERS, 'index.html', 'registry.schema.json', 'registry.json.sig', 'registry.json'];

export type WriteFile = (path: string, content: Uint8Array | string) => void;

/**
 * Lets `fill` write a catalog into a staging folder, and moves it into `out` only if that succeeds.
 * Other files in `out`, such as a `.git` or a `CNAME`, are left alone.
 */
export async function replaceCatalog<T>(out: string, fill: (write: WriteFile) => Promise<T>): Promise<T> {
  assertNoFileAt(out);
  const conflict = OWNED.find((name) => existsSync(join(out, name)));
  if (conflict && !existsSync(join(out, 'registry.json'))) {
    throw new DeskshopError(
      'invalid_arguments',
      `${out} is not a catalog, and its "${conflict}" would be replaced. Give --out a folder of its own.`,
    );
  }
  const created = mkdirSync(out, { recursive: true });
  const stagingDir = mkdtempSync(join(out, '.building-'));
  let leftover = created ?? stagingDir;
  const onInterrupt = () => {
    rmSync(leftover, { recursive: true, force: true });
    process.exit(130);
  };
  process.once('SIGINT', onInterrupt);
  try {
    for (const folder of FOLDERS) mkdirSync(join(stagingDir, folder));
    const result = await fill((path, content) => writeFileSync(join(stagingDir, path), content));
    swap(stagingDir, out);
    leftover = stagingDir;
    return result;
  } finally {
    process.off('SIGINT', onInterrupt);
    rmSync(leftover, { recursive: true, force: true });
  }
}

function swap(stagingDir: string, out: string): void {
  const moved: [string, string][] = [];
  const move = (from: string, to: string) => {
    if (!existsSync(from)) return;
    renameSync(from, to);
    moved.unshift([from, to]);
  };
  try {
    for (const name of OWNED) {
      move(join(out, name), join(stagingDir, `old-${name}`));
      move(join(stagingDir, name), join(out, name));
    }
  } catch (error) {
    for (const [from, to] of moved) renameSync(to, from);
    throw error;
  }
}
