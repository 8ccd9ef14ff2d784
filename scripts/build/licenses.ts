import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BuildResult } from './page-bundler.ts';

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const DASHICONS_NOTICE = 'Dashicons, by the WordPress contributors (GPL-2.0-or-later)';

/** Writes `licenses.txt`. Minifying removes the libraries' notices, which their licences require us to pass on. */
export function writeLicenses(outdir: string, builds: Pick<BuildResult, 'inputs'>[]): void {
  const folders = builds
    .flatMap(({ inputs }) => inputs)
    .flatMap((path) => path.replaceAll('\\', '/').match(PACKAGE_FOLDER)?.[0] ?? []);
  const notices = [...new Set(folders)].map(readNotice).sort();
  writeFileSync(join(outdir, 'licenses.txt'), `${[DASHICONS_NOTICE, ...notices].join('\n\n-----\n\n')}\n`);
}

function readNotice(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((fileName) => /^licen[cs]e/i.test(fileName));
  const text = file ? readFileSync(join(folder, file), 'utf8').trim() : '';
  return `${name} ${version} (${license})\n\n${text}`;
}
