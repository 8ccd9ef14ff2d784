import { chmod, cp, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { createCatalogJsonSchema } from '../../src/catalog/format.ts';
import { createManifestJsonSchema } from '../../src/formats/native/schema.ts';
import { emptyGuestScriptsEsbuildPlugin } from './guest-scripts.ts';
import { writeLicenses } from './licenses.ts';
import { ROOT, SOURCES } from './paths.ts';
import { DEFINES } from './settings.ts';

/** Builds the `deskshop` command and the JSON Schemas into `dist`. */
export async function buildCli(dist: string): Promise<void> {
  await rm(join(dist, 'commands'), { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: { cli: SOURCES.cli, 'commands/server-worker': SOURCES.serverWorker },
    outdir: dist,
    // A command starts sooner when it does not have to parse the other commands.
    splitting: true,
    chunkNames: 'commands/[name]-[hash]',
    bundle: true,
    minify: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    mainFields: ['module', 'main'],
    define: DEFINES,
    metafile: true,
    external: [
      '@photostructure/sqlite',
      'pg-native',
      'bufferutil',
      'utf-8-validate',
      'commander',
      'esbuild',
      'playwright-core',
    ],
    plugins: [emptyGuestScriptsEsbuildPlugin],
    banner: {
      // Bundled CommonJS libraries call `require` for Node's own modules.
      js: `#!/usr/bin/env node
import { createRequire as createNodeRequire } from 'node:module';
const require = createNodeRequire(import.meta.url);`,
    },
  });
  writeLicenses(join(dist, 'commands'), [
    { inputs: Object.keys(metafile.inputs).map((path) => join(ROOT, path)) },
  ]);
  await cp(SOURCES.imperalBridge, join(dist, 'commands', 'python'), {
    recursive: true,
    filter: (path) => !path.endsWith('__pycache__'),
  });
  await chmod(join(dist, 'cli.js'), 0o755);
  const schemas = { manifest: createManifestJsonSchema(), catalog: createCatalogJsonSchema() };
  for (const [name, schema] of Object.entries(schemas)) {
    await writeFile(join(dist, `${name}.schema.json`), `${JSON.stringify(schema, null, 2)}\n`);
  }
}
