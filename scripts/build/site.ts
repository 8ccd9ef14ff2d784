import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build, type Metafile } from 'esbuild';
import { bootFiles, checkBudgets, runFiles } from './budgets.ts';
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

  const html = readFileSync(join(ROOT, 'src/site/index.html'), 'utf8');
  writeFileSync(join(site, 'index.html'), html.replace('</head>', `${preloads(metafile)}</head>`));
  writeFileSync(join(assets, 'frame.html'), '<!doctype html><title>Widget</title>\n');
  await buildOffline(site);
  await checkBudgets(metafile);
}

/** Named up front, chunks load side by side. Those that run widgets are wanted only if there are cards. */
function preloads(metafile: Metafile): string {
  const addresses = (files: string[]): string[] => files.map((file) => `assets/${basename(file)}`);
  const links = addresses(bootFiles(metafile)).map((href) => `<link rel="modulepreload" href="${href}">`);
  return `${links.join('')}<script>try {
  if (localStorage['desktop-mode-widgets'].length > 2) for (const href of ${JSON.stringify(addresses(runFiles(metafile)))})
    document.head.append(Object.assign(document.createElement('link'), { rel: 'modulepreload', href }));
} catch {}</script>`;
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
