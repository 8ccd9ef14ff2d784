import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BuildResult } from './page-bundler.ts';

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const DASHICONS_NOTICE = 'Dashicons, by the WordPress contributors (GPL-2.0-or-later)';
/** The notices of packages that ship without one. */
const MISSING_NOTICES: Record<string, string> = {
  '@iconify-json/lucide': `Copyright (c) Lucide Contributors

Permission to use, copy, modify, and/or distribute this software for any purpose with or without fee is hereby granted,
provided that the above copyright notice and this permission notice appear in all copies.

The whole licence is at https://github.com/lucide-icons/lucide/blob/main/LICENSE`,
};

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
  const text = file ? readFileSync(join(folder, file), 'utf8').trim() : (MISSING_NOTICES[name] ?? '');
  return `${name} ${version} (${license})\n\n${text}`;
}
