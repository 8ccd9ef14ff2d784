import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { DIST, ROOT } from './build/paths.ts';

async function runNode(script: string, ...args: string[]): Promise<void> {
  const { stdout } = await promisify(execFile)(process.execPath, [script, ...args], { cwd: ROOT });
  process.stdout.write(stdout);
}

/** The steps, in the order in which they run. To run only some, name them on the command line. */
const STEPS: Record<string, () => Promise<unknown>> = {
  cli: async () => (await import('./build/cli.ts')).buildCli(DIST),
  site: async () => (await import('./build/site.ts')).buildSite(join(DIST, 'site')),
  library: async () => (await import('./build/library.ts')).buildLibrary(join(DIST, 'library')),
  catalog: () => runNode('--import=tsx', 'scripts/build-catalog.ts'),
  types: async () => (await import('./build/types.ts')).buildTypes(join(DIST, 'types')),
  wordpress: async () => (await import('./build/wordpress.ts')).buildWordPress(DIST),
};

const requested = process.argv.slice(2);
const unknown = requested.filter((name) => !(name in STEPS));
if (unknown.length > 0)
  throw new Error(`There is no build step "${unknown}". Choose from ${Object.keys(STEPS).join(', ')}.`);
for (const [name, step] of Object.entries(STEPS)) {
  if (requested.length === 0 || requested.includes(name)) await step();
}
