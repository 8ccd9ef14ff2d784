import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from './build/page-bundler.ts';

const DIST = join(ROOT, 'dist');

async function run(script: string, ...args: string[]): Promise<void> {
  const { stdout } = await promisify(execFile)(process.execPath, [script, ...args], { cwd: ROOT });
  process.stdout.write(stdout);
}

/** In the order that they run. Name some on the command line to run only those. */
const STEPS: Record<string, () => Promise<unknown>> = {
  cli: async () => (await import('./build/cli.ts')).buildCli(DIST),
  site: async () => (await import('./build/site.ts')).buildSite(join(DIST, 'site')),
  library: async () => (await import('./build/library.ts')).buildLibrary(join(DIST, 'library')),
  catalog: () => run('--import=tsx', 'scripts/build-catalog.ts'),
  types: async () => (await import('./build/types.ts')).buildTypes(join(DIST, 'types')),
  wordpress: async () => (await import('./build/wordpress.ts')).buildWordPress(DIST),
};

const wanted = process.argv.slice(2);
const unknown = wanted.filter((name) => !(name in STEPS));
if (unknown.length > 0)
  throw new Error(`No build step "${unknown}". There are: ${Object.keys(STEPS).join(', ')}.`);
for (const [name, step] of Object.entries(STEPS)) {
  if (wanted.length === 0 || wanted.includes(name)) await step();
}
