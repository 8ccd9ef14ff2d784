import { chmod, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { createCatalogJsonSchema } from '../../src/catalog/format.ts';
import { createManifestJsonSchema } from '../../src/formats/native/schema.ts';
import { emptyGuestScriptsEsbuildPlugin } from './guest-scripts.ts';
import { ROOT, SOURCES } from './paths.ts';
import { DEFINES } from './settings.ts';

/** Builds the `deskshop` command and the JSON Schemas into `dist`. */
export async function buildCli(dist: string): Promise<void> {
  await rm(join(dist, 'commands'), { recursive: true, force: true });
  await build({
    absWorkingDir: ROOT,
    entryPoints: { cli: SOURCES.cli },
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
    external: ['commander', 'esbuild', 'playwright-core'],
    plugins: [emptyGuestScriptsEsbuildPlugin],
    banner: {
      // Bundled CommonJS libraries call `require` for Node's own modules.
      js: `#!/usr/bin/env node
import { createRequire as createNodeRequire } from 'node:module';
const require = createNodeRequire(import.meta.url);`,
    },
  });
  await chmod(join(dist, 'cli.js'), 0o755);
  const schemas = { manifest: createManifestJsonSchema(), catalog: createCatalogJsonSchema() };
  for (const [name, schema] of Object.entries(schemas)) {
    await writeFile(join(dist, `${name}.schema.json`), `${JSON.stringify(schema, null, 2)}\n`);
  }
}
