import { basename, resolve } from 'node:path';
import { build, type Plugin as EsbuildPlugin } from 'esbuild';
import type { Plugin } from 'rolldown';
import { ROOT } from './paths.ts';
import { BROWSERS, DEFINES } from './settings.ts';
import { toStylesheetModule } from './stylesheets.ts';

const GUEST_IMPORT = /\?guest$/;
const EMPTY_SCRIPT = "export default '';";

interface GuestScript {
  code: string;
  /** The absolute paths of the files that were bundled into it. */
  inputs: string[];
}

/** A guest script imports a `guest-*.css` as text. Any other stylesheet is treated as in the page. */
const stylesheetsPlugin: EsbuildPlugin = {
  name: 'stylesheets',
  setup(bundler) {
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) =>
      basename(path).startsWith('guest-') ? undefined : { contents: await toStylesheetModule(path) },
    );
  },
};

/** Bundles a module into a classic script for a frame. The script assigns the default export to `guestScript`. */
export async function bundleGuestScript(path: string): Promise<GuestScript> {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `import run from ${JSON.stringify(path)}; guestScript = run;`, resolveDir: ROOT },
    bundle: true,
    minify: true,
    write: false,
    format: 'iife',
    target: BROWSERS,
    legalComments: 'none',
    define: DEFINES,
    loader: { '.css': 'text' },
    plugins: [stylesheetsPlugin],
    absWorkingDir: ROOT,
    metafile: true,
  });
  return {
    code: outputFiles[0]?.text ?? '',
    inputs: Object.keys(metafile.inputs).map((input) => resolve(ROOT, input)),
  };
}

/** Makes `import script from './file.ts?guest'` return that file as the text of a guest script. */
export function guestScriptsPlugin(onBundled?: (script: GuestScript) => void): Plugin {
  return {
    name: 'guest-scripts',
    load: {
      filter: { id: GUEST_IMPORT },
      async handler(id) {
        const script = await bundleGuestScript(id.replace(GUEST_IMPORT, ''));
        onBundled?.(script);
        return { code: `export default ${JSON.stringify(script.code)};`, moduleType: 'js' };
      },
    },
  };
}

/** Replaces each guest script with an empty string, for the worker, which reads bundles but never runs them. */
export const emptyGuestScriptsPlugin: Plugin = {
  name: 'empty-guest-scripts',
  load: { filter: { id: GUEST_IMPORT }, handler: () => ({ code: EMPTY_SCRIPT, moduleType: 'js' }) },
};

/** The same replacement for the CLI, which esbuild bundles. */
export const emptyGuestScriptsEsbuildPlugin: EsbuildPlugin = {
  name: 'empty-guest-scripts',
  setup(bundler) {
    bundler.onResolve({ filter: GUEST_IMPORT }, () => ({ path: 'empty', namespace: 'guest' }));
    bundler.onLoad({ filter: /./, namespace: 'guest' }, () => ({ contents: EMPTY_SCRIPT }));
  },
};
