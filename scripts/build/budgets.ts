import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Metafile } from 'esbuild';
import { bootFiles, filesFor } from './chunks.ts';
import { bundleGuest, ROOT } from './page-bundler.ts';

interface Weight {
  what: string;
  /** Gzipped bytes. */
  bytes: number;
  budget: number;
}

const KB = 1024;

/** Search counts, as its field has the focus when the Shop opens. */
const SHOP = ['src/shop/session.tsx', 'src/shop/window.tsx', 'src/shop/search/results.tsx'];

/** What every ODD widget's frame gets. The other parts go only to code that asks for them. */
export const ODD_GUEST = [
  'src/sandbox/guest/runtime.ts',
  'src/formats/odd/guest.ts',
  'src/formats/native/widget/guest.ts',
];

/** Prints each size beside its budget, and throws if one is over. */
export async function checkBudgets(metafile: Metafile): Promise<void> {
  const weigh = (files: string[]): number =>
    files.reduce((sum, file) => sum + gzipSync(readFileSync(join(ROOT, file))).length, 0);
  const boot = bootFiles(metafile);
  const shop = filesFor(metafile, SHOP).filter((file) => !boot.includes(file));
  const guest = await Promise.all(ODD_GUEST.map((path) => bundleGuest(join(ROOT, path))));
  const weights: Weight[] = [
    { what: 'Until the desktop is usable', bytes: weigh(boot), budget: 45 * KB },
    { what: 'Opening the Shop', bytes: weigh(shop), budget: 35 * KB },
    { what: 'Guest runtime of an ODD widget', bytes: gzipSync(guest.join('')).length, budget: 6 * KB },
  ];
  for (const { what, bytes, budget } of weights) {
    console.log(`${what}: ${(bytes / KB).toFixed(1)} of ${budget / KB} KB gzip`);
  }
  const over = weights.filter(({ bytes, budget }) => bytes > budget);
  if (over.length > 0) throw new Error(`Over the size budget: ${over.map(({ what }) => what).join('; ')}.`);
}
