import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT } from './paths.ts';

/** Only authors of scenes install Pixi. For everyone else, its types must become `any` instead of an error. */
const PIXI_IMPORT = /^import .* from 'pixi\.js';$/gm;
const IGNORE_COMMENT = '// @ts-ignore: pixi.js is optional';

/** Writes the declarations that the package's entry imports, directly or indirectly, and no others. */
export function buildTypes(outdir: string): void {
  const tempDir = mkdtempSync(join(tmpdir(), 'deskshop-types-'));
  try {
    const tsc = ['node_modules/typescript/bin/tsc', '--project', 'tsconfig.types.json', '--outDir', tempDir];
    execFileSync(process.execPath, tsc, { cwd: ROOT, stdio: 'inherit' });
    rmSync(outdir, { recursive: true, force: true });
    const imported = new Set(['index.d.ts']);
    for (const file of imported) {
      const text = readFileSync(join(tempDir, file), 'utf8');
      for (const [, path] of text.matchAll(/(?:from |import\()['"](\.[^'"]*)\.ts['"]/g)) {
        imported.add(join(dirname(file), `${path}.d.ts`));
      }
      mkdirSync(dirname(join(outdir, file)), { recursive: true });
      writeFileSync(join(outdir, file), text.replace(PIXI_IMPORT, `${IGNORE_COMMENT}\n$&`));
    }
  } finally {
    rmSync(tempDir, { recursive: true });
  }
}
