import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { DashiconShard } from '../../src/ui/dashicon-shard.ts';

interface IconSet {
  icons: Record<string, { body: string }>;
  aliases?: Record<string, { parent: string }>;
}

/** Returns every Dashicon's markup by name. */
export function readDashicons(): DashiconShard {
  const { icons, aliases = {} }: IconSet = createRequire(import.meta.url)(
    '@iconify-json/dashicons/icons.json',
  );
  const names = [...Object.keys(icons), ...Object.keys(aliases)];
  return Object.fromEntries(names.map((name) => [name, icons[aliases[name]?.parent ?? name]?.body ?? '']));
}

/** Writes the Dashicons beside the page's scripts, one file per first letter, so that one icon loads quickly. */
export function writeDashicons(outdir: string): void {
  const all = Object.entries(readDashicons());
  mkdirSync(outdir, { recursive: true });
  // Every letter gets a file, so that an unknown name causes no failed request.
  for (const letter of 'abcdefghijklmnopqrstuvwxyz') {
    const shard = Object.fromEntries(all.filter(([name]) => name.startsWith(letter)));
    writeFileSync(join(outdir, `dashicons-${letter}.json`), JSON.stringify(shard));
  }
}
