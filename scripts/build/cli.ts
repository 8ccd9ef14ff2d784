import { chmod, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { catalogJsonSchema } from '../../src/catalog/format.ts';
import { manifestJsonSchema } from '../../src/formats/native/schema.ts';
import { DEFINES, ROOT } from './page-bundler.ts';

/** The command only reads bundles. What runs them in a frame is reached lazily, and never from here. */
const withoutFrameCode: Plugin = {
  name: 'without-frame-code',
  setup(bundler) {
    bundler.onResolve({ filter: /(\/parts\.ts|\?guest)$/ }, ({ path }) => ({ path, external: true }));
  },
};

/** Builds the `deskshop` command and the JSON Schemas into `dist`. */
export async function buildCli(dist: string): Promise<void> {
  await rm(join(dist, 'commands'), { recursive: true, force: true });
  await build({
    absWorkingDir: ROOT,
    entryPoints: { cli: 'src/cli/main.ts' },
    outdir: dist,
    // A command starts sooner when it need not parse the others.
    splitting: true,
    chunkNames: 'commands/[name]-[hash]',
    bundle: true,
    minify: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    mainFields: ['module', 'main'],
    define: DEFINES,
    external: ['commander', 'esbuild', 'playwright-core'],
    plugins: [withoutFrameCode],
    banner: {
      // Bundled CommonJS libraries call `require` for Node's own modules.
      js: `#!/usr/bin/env node
import { createRequire as requireFrom } from 'node:module';
const require = requireFrom(import.meta.url);`,
    },
  });
  await chmod(join(dist, 'cli.js'), 0o755);
  for (const [name, schema] of Object.entries({
    manifest: manifestJsonSchema(),
    catalog: catalogJsonSchema(),
  })) {
    await writeFile(join(dist, `${name}.schema.json`), `${JSON.stringify(schema, null, 2)}\n`);
  }
}
