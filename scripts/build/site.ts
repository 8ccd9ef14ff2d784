import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import type { OutputChunk } from 'rolldown';
import { checkBudgets } from './budgets.ts';
import { findBootChunks, findLazyChunks } from './chunks.ts';
import { writeDashicons } from './dashicons.ts';
import { writeFramePage } from './frame-page.ts';
import { writeLicenses } from './licenses.ts';
import { buildOffline } from './offline.ts';
import { bundlePage, bundleWorker } from './page-bundler.ts';
import { SOURCES } from './paths.ts';
import { BROWSERS } from './settings.ts';

/** Builds the static site, whose `assets` folder also holds the library. It does not touch the catalog. */
export async function buildSite(siteDir: string): Promise<void> {
  const assets = join(siteDir, 'assets');
  rmSync(assets, { recursive: true, force: true });
  mkdirSync(assets, { recursive: true });
  // The page has a build of its own, because each entry that shares code with it would split its boot further.
  const page = await bundlePage({ main: SOURCES.site.entry }, assets, {
    hashEntries: true,
    mayHaveServer: true,
  });
  const library = await bundlePage({ deskshop: SOURCES.library, author: SOURCES.authorPage }, assets);
  const worker = await bundleWorker(assets);
  await buildGlobalScript(assets);
  writeDashicons(assets);
  writeLicenses(assets, [page, library, worker]);

  const html = readFileSync(SOURCES.site.html, 'utf8');
  writeFileSync(
    join(siteDir, 'index.html'),
    html.replace('</head>', `${formatScriptTags(page.chunks)}</head>`),
  );
  writeFramePage(assets);

  const usedByPage = [...page.chunks, ...worker.chunks].map(toUrl);
  const libraryOnly = library.chunks.map(toUrl).filter((url) => !usedByPage.includes(url));
  const serverViews = page.chunks.filter(({ moduleIds }) => moduleIds.some(isServerView)).map(toUrl);
  await buildOffline(siteDir, libraryOnly, serverViews);
  await checkBudgets(page.chunks);
}

function isServerView(moduleId: string): boolean {
  return (
    SOURCES.serverViews.some((path) => moduleId.startsWith(dirname(path))) && moduleId.endsWith('?guest')
  );
}

function toUrl({ fileName }: OutputChunk): string {
  return `assets/${fileName}`;
}

/** Lists the boot's chunks so that they load in parallel, and preloads the widget runner if there are cards. */
function formatScriptTags(chunks: OutputChunk[]): string {
  const boot = findBootChunks(chunks).map((chunk) =>
    chunk.isEntry
      ? `<script type="module" src="${toUrl(chunk)}"></script>`
      : `<link rel="modulepreload" href="${toUrl(chunk)}">`,
  );
  const widgetRunner = findLazyChunks(chunks, SOURCES.widgetRunner).map(toUrl);
  return `${boot.join('')}<script>try {
  if (localStorage['desktop-mode-widgets'].length > 2) for (const href of ${JSON.stringify(widgetRunner)})
    document.head.append(Object.assign(document.createElement('link'), { rel: 'modulepreload', href }));
} catch {}</script>`;
}

const keepDynamicImportsPlugin: Plugin = {
  name: 'keep-dynamic-imports',
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ kind, path }) =>
      kind === 'dynamic-import' ? { path, external: true } : undefined,
    );
  },
};

/** Converts the built `deskshop.js` to a classic script that sets `window.Deskshop` and loads the same chunks. */
async function buildGlobalScript(assets: string): Promise<void> {
  await build({
    entryPoints: [join(assets, 'deskshop.js')],
    outfile: join(assets, 'deskshop.global.js'),
    bundle: true,
    minify: true,
    format: 'iife',
    globalName: 'Deskshop',
    target: BROWSERS,
    plugins: [keepDynamicImportsPlugin],
  });
}
