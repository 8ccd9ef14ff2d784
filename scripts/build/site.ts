import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build, type Metafile } from 'esbuild';
import { checkBudgets } from './budgets.ts';
import { bootFiles, chunkOf, filesFor, runFiles } from './chunks.ts';
import { writeDashicons } from './dashicons.ts';
import { buildOffline } from './offline.ts';
import { BROWSERS, bundleForPage, ROOT, WORKER_ENTRY } from './page-bundler.ts';

/** Builds the static site, whose `assets` folder also holds the library. Leaves the catalog alone. */
export async function buildSite(site: string): Promise<void> {
  const assets = join(site, 'assets');
  rmSync(assets, { recursive: true, force: true });
  mkdirSync(assets, { recursive: true });
  // Built with the library's entry points, the page's boot would be cut up by what it shares with each.
  const page = await bundleForPage({ main: 'src/hosts/site/main.ts' }, assets, {
    loadedBefore: [['src/hosts/site/main.ts', /./]],
  });
  const library = await bundleForPage(
    { deskshop: 'src/index.ts', author: 'src/hosts/author/main.ts', ...WORKER_ENTRY },
    assets,
  );
  writeDashicons(assets);
  await buildScriptTag(assets, library);

  const html = readFileSync(join(ROOT, 'src/hosts/site/index.html'), 'utf8');
  writeFileSync(join(site, 'index.html'), html.replace('</head>', `${scriptTags(page)}</head>`));
  writeFileSync(join(assets, 'frame.html'), '<!doctype html><title>Widget</title>\n');
  const worker = filesFor(library, Object.values(WORKER_ENTRY), { lazy: true });
  const unused = Object.keys(library.outputs).filter(
    (file) => !(file in page.outputs || worker.includes(file)),
  );
  await buildOffline(site, addresses(unused));
  await checkBudgets(page);
}

function addresses(files: string[]): string[] {
  return files.map((file) => `assets/${basename(file)}`);
}

/** Named up front, chunks load side by side. Those that run widgets are wanted only if there are cards. */
function scriptTags(metafile: Metafile): string {
  const links = addresses(bootFiles(metafile)).map((src) => `<script type="module" src="${src}"></script>`);
  return `${links.join('')}<script>try {
  if (localStorage['desktop-mode-widgets'].length > 2) for (const href of ${JSON.stringify(addresses(runFiles(metafile)))})
    document.head.append(Object.assign(document.createElement('link'), { rel: 'modulepreload', href }));
} catch {}</script>`;
}

/** The library as a classic script that sets `window.Deskshop`, and loads the same chunks when it is called. */
async function buildScriptTag(assets: string, library: Metafile): Promise<void> {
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
              ? { path: `./${basename(chunkOf(library, join('src', path)))}`, external: true }
              : undefined,
          );
        },
      },
    ],
  });
}
