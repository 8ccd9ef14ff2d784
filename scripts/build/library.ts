import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { allDashicons } from './dashicons.ts';
import { BROWSERS, bundleForPage, DEFINES, ROOT, WORKER_ENTRY } from './page-bundler.ts';

/**
 * Builds what `import 'deskshop'` gives. Bundlers agree on following imports and on nothing else, so here the
 * worker and the Dashicons are modules, and no file is named by its address.
 */
export async function buildLibrary(outdir: string): Promise<void> {
  await rm(outdir, { recursive: true, force: true });
  const packed = { 'read-worker': await workerScript(), dashicons: allDashicons() };
  await bundleForPage({ index: 'src/index.ts' }, outdir, { plugins: [packIn(packed)] });
}

async function workerScript(): Promise<string | undefined> {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: Object.values(WORKER_ENTRY),
    bundle: true,
    minify: true,
    write: false,
    target: BROWSERS,
    define: DEFINES,
    legalComments: 'none',
    // The worker only reads bundles, and never reaches what runs them.
    external: ['*/parts.ts'],
  });
  return outputFiles[0]?.text;
}

/** Swaps in the modules of `src/hosts/embed/inline/`, and gives them `values` to import by name. */
function packIn(values: Record<string, unknown>): Plugin {
  return {
    name: 'pack-in',
    setup(bundler) {
      bundler.onResolve({ filter: /\/(start-worker|dashicon-shard)\.ts$/ }, ({ path }) => ({
        path: join(ROOT, 'src/hosts/embed/inline', basename(path)),
      }));
      bundler.onResolve({ filter: /^packed:/ }, ({ path }) => ({
        path: path.replace('packed:', ''),
        namespace: 'packed',
      }));
      bundler.onLoad({ filter: /./, namespace: 'packed' }, ({ path }) => ({
        contents: `export default ${JSON.stringify(values[path])};`,
      }));
    },
  };
}
