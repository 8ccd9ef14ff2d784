import { chmod } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { DEFINES, ROOT } from './page-bundler.ts';

/** Builds the `deskshop` command into `dist`. */
export async function buildCli(dist: string): Promise<void> {
  const outfile = join(dist, 'cli.js');
  await build({
    absWorkingDir: ROOT,
    entryPoints: ['src/cli/main.ts'],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    mainFields: ['module', 'main'],
    define: DEFINES,
    external: ['commander', 'esbuild', 'playwright-core'],
    banner: {
      // Bundled CommonJS libraries call `require` for Node's own modules.
      js: `#!/usr/bin/env node
import { createRequire as requireFrom } from 'node:module';
const require = requireFrom(import.meta.url);`,
    },
  });
  await chmod(outfile, 0o755);
}
