import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT } from './page-bundler.ts';

/** Only authors of scenes have Pixi. For the others, its types are left open instead of being an error. */
const PIXI_IMPORT = /^import .* from 'pixi\.js';$/gm;
const OPTIONAL = '// @ts-ignore: pixi.js is optional';

/** Writes the declarations that the package's entry reaches, and no others. */
export function buildTypes(outdir: string): void {
  const all = mkdtempSync(join(tmpdir(), 'deskshop-types-'));
  try {
    const tsc = ['node_modules/typescript/bin/tsc', '--project', 'tsconfig.types.json', '--outDir', all];
    execFileSync(process.execPath, tsc, { cwd: ROOT, stdio: 'inherit' });
    rmSync(outdir, { recursive: true, force: true });
    const reached = new Set(['index.d.ts']);
    for (const file of reached) {
      const text = readFileSync(join(all, file), 'utf8');
      for (const [, path] of text.matchAll(/(?:from |import\()['"](\.[^'"]*)\.ts['"]/g)) {
        reached.add(join(dirname(file), `${path}.d.ts`));
      }
      mkdirSync(dirname(join(outdir, file)), { recursive: true });
      writeFileSync(join(outdir, file), text.replace(PIXI_IMPORT, `${OPTIONAL}\n$&`));
    }
  } finally {
    rmSync(all, { recursive: true });
  }
}
