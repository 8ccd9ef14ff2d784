import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DeskshopError } from '../../common/errors.ts';
import { assertNoFileAt } from '../paths.ts';

const FOLDERS = ['bundles', 'icons', 'cards'];

/** All that a build replaces. The registry comes last, so that it never names a file that is not yet there. */
const OWNED = [...FOLDERS, 'index.html', 'registry.schema.json', 'registry.json.sig', 'registry.json'];

export type Write = (path: string, content: Uint8Array | string) => void;

/**
 * Lets `fill` write a catalog aside, and moves it into `out` only if that succeeds.
 * Other files in `out`, such as a `.git` or a `CNAME`, are left alone.
 */
export async function replaceCatalog<T>(out: string, fill: (write: Write) => Promise<T>): Promise<T> {
  assertNoFileAt(out);
  const inTheWay = OWNED.find((name) => existsSync(join(out, name)));
  if (inTheWay && !existsSync(join(out, 'registry.json'))) {
    throw new DeskshopError(
      'invalid_arguments',
      `${out} is not a catalog, and its "${inTheWay}" would be replaced. Give --out a folder of its own.`,
    );
  }
  const created = mkdirSync(out, { recursive: true });
  const stage = mkdtempSync(join(out, '.building-'));
  let leftover = created ?? stage;
  const interrupted = () => {
    rmSync(leftover, { recursive: true, force: true });
    process.exit(130);
  };
  process.once('SIGINT', interrupted);
  try {
    for (const folder of FOLDERS) mkdirSync(join(stage, folder));
    const result = await fill((path, content) => writeFileSync(join(stage, path), content));
    swap(stage, out);
    leftover = stage;
    return result;
  } finally {
    process.off('SIGINT', interrupted);
    rmSync(leftover, { recursive: true, force: true });
  }
}

function swap(stage: string, out: string): void {
  const moved: [string, string][] = [];
  const move = (from: string, to: string) => {
    if (!existsSync(from)) return;
    renameSync(from, to);
    moved.unshift([from, to]);
  };
  try {
    for (const name of OWNED) {
      move(join(out, name), join(stage, `old-${name}`));
      move(join(stage, name), join(out, name));
    }
  } catch (error) {
    for (const [from, to] of moved) renameSync(to, from);
    throw error;
  }
}
