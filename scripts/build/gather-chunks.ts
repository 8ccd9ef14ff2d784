import { readFile } from 'node:fs/promises';
import { relative, resolve } from 'node:path';
import type { Metafile, Plugin } from 'esbuild';

/** Code that is always loaded by the time that the lazy modules which match are. */
export type LoadedBefore = [root: string, lazy: RegExp][];

const IN_EVERY_PAGE: LoadedBefore = [
  ['src/registry/registry.ts', /^src\/(shop|desktop|services|registry|installer|store|catalog)\//],
  ['src/app/start-desktop.tsx', /^src\/(shop|desktop)\//],
  ['src/shop/session.tsx', /^src\/shop\//],
  ['src/shop/window.tsx', /^src\/shop\/(browse|detail|manage|search)\//],
  ['src/registry/run/session.ts', /^src\/(registry\/run\/in-page|formats\/native\/parts)/],
];

/** Small modules that many share. A lazy module that needs one gets all, as one file compresses better. */
const KEPT_TOGETHER = [
  /^src\/ui\/(dialog|fields|modals|use-art|bundle-icon|dashicon|icon-button)/,
  /^src\/shop\/(session|pieces|install\/offers)\./,
  /^src\/catalog\/(fetch-bytes|format|copies|urls)\./,
];

/** The worker runs these too, where nothing of the page may load. */
const IN_WORKER = /worker\/(main|jobs)/;

/**
 * esbuild makes a chunk for every set of entries that share code, which would cut the boot into dozens of small
 * files. If each lazy entry imports all of the boot, it stays in one. `survey` is a build without this plugin.
 */
export function gatherChunks(survey: Metafile, root: string, more: LoadedBefore): Plugin {
  const all = Object.values(survey.outputs).flatMap(({ entryPoint }) => entryPoint ?? []);
  const hasWorker = all.some((path) => path.includes('worker/main'));
  const entries = hasWorker ? all.filter((path) => !IN_WORKER.test(path)) : all;
  const additions = new Map<string, string>();
  const add = (entry: string, path: string): unknown =>
    additions.set(entry, `${additions.get(entry) ?? ''}import ${JSON.stringify(resolve(root, path))};`);
  for (const [loaded, lazy] of [...more, ...IN_EVERY_PAGE].filter(([path]) => path in survey.inputs)) {
    const inside = importedBy(survey, loaded);
    for (const entry of entries.filter((path) => lazy.test(path) && !inside.has(path))) {
      add(entry, loaded);
    }
  }
  for (const group of KEPT_TOGETHER) {
    const members = Object.keys(survey.inputs).filter((path) => group.test(path));
    for (const entry of entries) {
      const inside = importedBy(survey, entry);
      if (!members.some((path) => inside.has(path))) continue;
      for (const path of members) if (!inside.has(path)) add(entry, path);
    }
  }
  return {
    name: 'gather-chunks',
    setup(bundler) {
      bundler.onLoad({ filter: /\.(tsx?|m?js)$/ }, async ({ path }) => {
        const added = additions.get(relative(root, path).replaceAll('\\', '/'));
        return added ? { contents: added + (await readFile(path, 'utf8')), loader: 'default' } : undefined;
      });
    },
  };
}

function importedBy({ inputs }: Metafile, source: string): Set<string> {
  const found = new Set([source]);
  for (const file of found) {
    for (const { kind, path } of inputs[file]?.imports ?? [])
      if (kind === 'import-statement') found.add(path);
  }
  return found;
}
