import { rm } from 'node:fs/promises';
import type { Plugin } from 'rolldown';
import { readDashicons } from './dashicons.ts';
import { writeLicenses } from './licenses.ts';
import { bundleInlineWorker, bundlePage, createReplacementPlugin } from './page-bundler.ts';
import { SOURCES } from './paths.ts';

const INLINE_IMPORT = /^inline:/;

/**
 * Builds the package's main entry. All bundlers follow imports, but not all copy a file that is loaded by URL, so
 * this build turns the worker and the Dashicons into modules.
 */
export async function buildLibrary(outdir: string): Promise<void> {
  await rm(outdir, { recursive: true, force: true });
  const worker = await bundleInlineWorker();
  const inlineAssets = inlineAssetsPlugin({
    'inline:read-worker': worker.chunks[0]?.code,
    'inline:dashicons': readDashicons(),
  });
  const library = await bundlePage({ index: SOURCES.library }, outdir, {
    plugins: [createReplacementPlugin(SOURCES.libraryReplacements), inlineAssets],
  });
  writeLicenses(outdir, [library, worker]);
}

/** Provides each value as the default export of the module that its key names. */
function inlineAssetsPlugin(assets: Record<string, unknown>): Plugin {
  return {
    name: 'inline-assets',
    resolveId: { filter: { id: INLINE_IMPORT }, handler: (id) => id },
    load: { filter: { id: INLINE_IMPORT }, handler: (id) => `export default ${JSON.stringify(assets[id])};` },
  };
}
