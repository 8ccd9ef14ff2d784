import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { formatCount } from '../../common/format-count.ts';
import { findPossibleSecrets, findUnreferencedFiles } from '../check/contents.ts';
import { formatNotice, formatSize, print, printToStderr } from '../output.ts';
import { isFolder } from '../paths.ts';
import { buildSource, openSource } from '../source/build.ts';

export async function pack(dir: string, options: { out?: string }): Promise<void> {
  const { bytes, bundle } = await buildSource(openSource(dir), { local: true });
  const { slug, name, version } = bundle.manifest;
  const { out = '.' } = options;
  const file = /[/\\]$/.test(out) || isFolder(out) ? join(out, `${slug}.wp`) : out;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, bytes);
  for (const warning of [...bundle.warnings, ...findUnreferencedFiles(bundle)]) {
    printToStderr(formatNotice(warning, ''));
  }
  const contents = `${formatCount(bundle.files.size, 'file')}, ${formatSize(bytes.length)}`;
  print(`Packed ${name} ${version} into ${file} (${contents}).`);
  // These come last, so that they are what the author is left looking at.
  for (const secret of findPossibleSecrets(bundle)) printToStderr(`\nWARNING: ${formatNotice(secret, '')}`);
}
