import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Metafile } from 'esbuild';

const packages = new Set<string>();

export function noteLibraries({ inputs }: Metafile, root: string): void {
  for (const path of Object.keys(inputs)) {
    const folder = path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0];
    if (folder) packages.add(resolve(root, folder));
  }
}

/** Minifying drops the libraries' notices, which their licences ask us to pass on. */
export function writeLicenses(outdir: string): void {
  const notices = [...packages].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : ''}`;
  });
  const dashicons = 'Dashicons, by the WordPress contributors (GPL-2.0-or-later)';
  writeFileSync(join(outdir, 'licenses.txt'), `${[dashicons, ...notices.sort()].join('\n\n-----\n\n')}\n`);
}
