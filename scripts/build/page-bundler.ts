import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BuildOptions, build, type Metafile, type Plugin, transform } from 'esbuild';
import { gatherChunks, type LoadedBefore } from './gather-chunks.ts';
import { noteLibraries, writeLicenses } from './licenses.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const DEFINES: Record<string, string> = {
  DESKSHOP_VERSION: JSON.stringify(JSON.parse(readFileSync(resolve(ROOT, 'package.json'), 'utf8')).version),
};

export const BROWSERS = ['chrome120', 'firefox128', 'safari17'];

/** Bundles code that runs inside a frame into a script that leaves its exports in `part`. */
export async function bundleGuest(path: string): Promise<string> {
  const result = await build({
    stdin: { contents: `import run from ${JSON.stringify(path)}; part = run;`, resolveDir: ROOT },
    bundle: true,
    minify: true,
    write: false,
    format: 'iife',
    target: BROWSERS,
    legalComments: 'none',
    define: DEFINES,
    loader: { '.css': 'text' },
    absWorkingDir: ROOT,
    metafile: true,
  });
  noteLibraries(result.metafile, ROOT);
  return result.outputFiles[0]?.text ?? '';
}

const bundledGuests = new Map<string, Promise<string>>();

const guestScripts: Plugin = {
  name: 'guest-scripts',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path, suffix }) => {
      if (suffix !== '?guest') return undefined;
      if (!bundledGuests.has(path)) bundledGuests.set(path, bundleGuest(path));
      return { contents: await bundledGuests.get(path), loader: 'text' };
    });
  },
};

const adoptedStyles: Plugin = {
  name: 'adopted-styles',
  setup(bundler) {
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { code } = await transform(readFileSync(path), { loader: 'css', minify: true, target: BROWSERS });
      const styles = JSON.stringify(resolve(ROOT, 'src/ui/styles.ts'));
      return { contents: `import { addStyles } from ${styles}; addStyles(${JSON.stringify(code.trim())});` };
    });
  },
};

/** The worker that reads archives. The page looks for it beside its own code. */
export const WORKER_ENTRY = { 'read-worker': 'src/installer/worker/main.ts' };

interface PageOptions {
  /** What else is sure to be loaded before which lazy modules. */
  loadedBefore?: LoadedBefore;
  plugins?: Plugin[];
}

/** Bundles entry points for the browser into `outdir`. Every `import()` becomes a chunk of its own. */
export async function bundleForPage(
  entryPoints: Record<string, string>,
  outdir: string,
  { loadedBefore = [], plugins: more = [] }: PageOptions = {},
): Promise<Metafile> {
  const options = {
    absWorkingDir: ROOT,
    entryPoints,
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    target: BROWSERS,
    define: DEFINES,
    metafile: true,
  } satisfies BuildOptions;
  const plugins = [...more, guestScripts, adoptedStyles];
  const survey = await build({ ...options, plugins, write: false });
  const result = await build({
    ...options,
    minify: true,
    plugins: [...plugins, gatherChunks(survey.metafile, ROOT, loadedBefore)],
  });
  noteLibraries(result.metafile, ROOT);
  writeLicenses(outdir);
  return result.metafile;
}
