import { build } from 'esbuild';
import type { Plugin } from 'vitest/config';
import { emptyGuestScriptsEsbuildPlugin } from '../scripts/build/guest-scripts.ts';
import { SOURCES } from '../scripts/build/paths.ts';
import { DEFINES } from '../scripts/build/settings.ts';

/** A worker thread cannot load TypeScript, so in tests the server starts its worker from bundled text. */
export const serverWorkerPlugin: Plugin = {
  name: 'server-worker',
  enforce: 'pre',
  async load(id) {
    if (!id.endsWith('/src/server/worker/start-worker.ts')) return undefined;
    const { outputFiles } = await build({
      entryPoints: [SOURCES.serverWorker],
      bundle: true,
      minify: true,
      write: false,
      platform: 'node',
      mainFields: ['module', 'main'],
      define: DEFINES,
      plugins: [emptyGuestScriptsEsbuildPlugin],
    });
    return `import { Worker } from 'node:worker_threads';
export const startWorker = () => new Worker(${JSON.stringify(outputFiles[0]?.text)}, { eval: true });`;
  },
};
