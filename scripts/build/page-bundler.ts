import { basename } from 'node:path';
import { build, type OutputChunk, type OutputOptions, type Plugin } from 'rolldown';
import { viteDynamicImportVarsPlugin, viteImportGlobPlugin } from 'rolldown/experimental';
import { emptyGuestScriptsPlugin, guestScriptsPlugin } from './guest-scripts.ts';
import { ROOT, SOURCES } from './paths.ts';
import { BROWSERS, DEFINES } from './settings.ts';
import { toStylesheetModule } from './stylesheets.ts';

export interface BuildResult {
  chunks: OutputChunk[];
  /** The absolute paths of the files that were bundled, including those inside guest scripts. */
  inputs: string[];
}

interface PageOptions {
  plugins?: Plugin[];
  /** Adds a hash to the entries' file names. An entry can then hold code that its lazy chunks import. */
  hashEntries?: boolean;
  /** Only a page that a Deskshop server may serve gets connectors' views and the extensions' UI. */
  mayHaveServer?: boolean;
}

/** The service worker and `deskshop serve` recognize a chunk by this hash of eight letters and digits. */
const HASHED_NAME = '[name]-[hash:8].js';

const stylesheetsPlugin: Plugin = {
  name: 'stylesheets',
  load: {
    filter: { id: /\.css$/ },
    handler: async (path) => ({ code: await toStylesheetModule(path), moduleType: 'js' }),
  },
};

/** Makes each import of a module import the one that `replacements` has for it. */
export function createReplacementPlugin(replacements: Map<string, string>): Plugin {
  const names = [...replacements.keys()].map((path) => basename(path).replaceAll('.', '\\.'));
  return {
    name: 'replace-modules',
    resolveId: {
      filter: { id: new RegExp(`(${names.join('|')})$`) },
      async handler(specifier, importer, options) {
        const resolved = await this.resolve(specifier, importer, options);
        return (resolved && replacements.get(resolved.id)) ?? resolved;
      },
    },
  };
}

/** Bundles entry points for a page into `outdir`. Each is written as `<its key>.js` by default. */
export async function bundlePage(
  entries: Record<string, string>,
  outdir: string,
  { plugins = [], hashEntries = false, mayHaveServer = false }: PageOptions = {},
): Promise<BuildResult> {
  const guestInputs: string[] = [];
  const guestScripts = guestScriptsPlugin(({ inputs }) => guestInputs.push(...inputs));
  const withoutServer = createReplacementPlugin(SOURCES.noServerReplacements);
  const { chunks, inputs } = await bundle(
    entries,
    [...plugins, ...(mayHaveServer ? [] : [withoutServer]), guestScripts, stylesheetsPlugin],
    {
      dir: outdir,
      entryFileNames: hashEntries ? HASHED_NAME : undefined,
    },
  );
  return { chunks, inputs: [...inputs, ...guestInputs] };
}

/**
 * Bundles the worker that reads archives into `outdir`, where the page looks for it. It has a build of its own,
 * because the modules that it shares with the page would otherwise be split out of the page's boot.
 */
export function bundleWorker(outdir: string): Promise<BuildResult> {
  return bundle({ 'read-worker': SOURCES.worker }, [emptyGuestScriptsPlugin], { dir: outdir });
}

/** Bundles the worker into one classic script, without writing it. */
export function bundleInlineWorker(): Promise<BuildResult> {
  const output: OutputOptions = { format: 'iife', codeSplitting: false };
  return bundle({ 'read-worker': SOURCES.worker }, [emptyGuestScriptsPlugin], output);
}

async function bundle(
  entries: Record<string, string>,
  plugins: Plugin[],
  options: OutputOptions,
): Promise<BuildResult> {
  const { output } = await build({
    cwd: ROOT,
    input: entries,
    platform: 'browser',
    // No chunk may import an entry that has a fixed name. A cache could hold another release's file under that
    // name, and WordPress loads it with a `?ver=` query, so it would run twice. 'strict' prevents such imports.
    preserveEntrySignatures: options.entryFileNames === HASHED_NAME ? false : 'strict',
    transform: { target: BROWSERS, define: DEFINES },
    // Together, the last two plugins bundle every file that an `import()` with a template literal can match.
    plugins: [...plugins, viteDynamicImportVarsPlugin(), viteImportGlobPlugin({ root: ROOT })],
    checks: { pluginTimings: false },
    onLog(level, log, defaultHandler) {
      // By default this is only a warning, and the import would fail later, in the browser.
      defaultHandler(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log);
    },
    write: options.dir !== undefined,
    output: {
      minify: true,
      comments: false,
      chunkFileNames: HASHED_NAME,
      hashCharacters: 'base36',
      ...options,
    },
  });
  const chunks = output.filter((file) => file.type === 'chunk');
  return { chunks, inputs: chunks.flatMap(({ moduleIds }) => moduleIds) };
}
