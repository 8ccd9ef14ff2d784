import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DeskshopError } from '../../common/errors.ts';
import { getShippedPath } from '../installation.ts';
import { print } from '../output.ts';
import { assertNoFileAt } from '../paths.ts';

export function site(dir: string): void {
  assertNoFileAt(dir);
  const from = getShippedPath('site');
  const hasCatalog = existsSync(join(dir, 'catalog/v1/registry.json'));
  const conflict = readdirSync(from).find((name) => existsSync(join(dir, name)));
  if (conflict && !hasCatalog) {
    throw new DeskshopError(
      'invalid_arguments',
      `${dir} is not a Deskshop site, and its "${conflict}" would be replaced. Name an empty or new folder.`,
    );
  }
  // An existing catalog may be the user's own, with versions that exist nowhere else.
  const catalog = join(from, 'catalog');
  cpSync(from, dir, { recursive: true, filter: (path) => !(hasCatalog && path === catalog) });
  print(
    `Wrote the site to ${dir}${hasCatalog ? ', and kept its catalog' : ''}. Any static host can serve it.`,
  );
}
