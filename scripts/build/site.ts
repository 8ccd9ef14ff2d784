import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { bootFiles, checkBudgets } from './budgets.ts';
import { writeDashicons } from './dashicons.ts';
import { buildOffline } from './offline.ts';
import { BROWSERS, bundleForPage, ROOT } from './page-bundler.ts';

/** Builds the static site, whose `assets` folder is also the package's library. Leaves the catalog alone. */
export async function buildSite(site: string): Promise<void> {
  const assets = join(site, 'assets');
  rmSync(assets, { recursive: true, force: true });
  mkdirSync(assets, { recursive: true });
  const metafile = await bundleForPage(
    {
      main: 'src/main.ts',
      deskshop: 'src/index.ts',
      author: 'src/author/main.ts',
    },
    assets,
  );
  writeDashicons(assets);
  const chunkOf = (source: string): string =>
    basename(Object.entries(metafile.outputs).find(([, output]) => output.entryPoint === source)?.[0] ?? '');
  await buildScriptTag(assets, chunkOf);

  // Named up front, the boot's chunks load side by side instead of one after another.
  const preloads = bootFiles(metafile).map(
    (file) => `  <link rel="modulepreload" href="assets/${basename(file)}">\n  `,
  );
  const html = readFileSync(join(ROOT, 'src/site/index.html'), 'utf8');
  writeFileSync(join(site, 'index.html'), html.replace('</head>', `${preloads.join('')}</head>`));
  writeFileSync(join(assets, 'frame.html'), '<!doctype html><title>Widget</title>\n');
  await buildOffline(site);
  await checkBudgets(metafile);
}

/** The library as a classic script that sets `window.Deskshop`, and loads the same chunks when it is called. */
async function buildScriptTag(assets: string, chunkOf: (source: string) => string): Promise<void> {
  await build({
    absWorkingDir: ROOT,
    entryPoints: ['src/index.ts'],
    outfile: join(assets, 'deskshop.global.js'),
    bundle: true,
    minify: true,
    format: 'iife',
    globalName: 'Deskshop',
    target: BROWSERS,
    plugins: [
      {
        name: 'built-chunks',
        setup(bundler) {
          bundler.onResolve({ filter: /^\.\// }, ({ kind, path }) =>
            kind === 'dynamic-import'
              ? { path: `./${chunkOf(`src/${basename(path)}`)}`, external: true }
              : undefined,
          );
        },
      },
    ],
  });
}
