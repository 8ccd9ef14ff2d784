// A sandbox cannot reach the server, so a window gets what the dev server serves as a set of files.
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type BuildFailure, build, type Plugin } from 'esbuild';
import { Parser } from 'htmlparser2';
import type { Files } from '../../bundle/bundle.ts';
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import { getMediaType } from '../../common/media-types.ts';
import { encodeUtf8 } from '../../common/text.ts';

const SCRIPT_FILE = 'vite-modules.js';
const IMPORT_META = '__importMeta';
const TIMEOUT_MS = 30_000;
const MAX_ATTEMPTS = 3;
const ASSET_TYPE = /^(image|font|audio|video)\/|^application\/wasm/;

/** What modules import from Vite's client. The real one opens a socket, and here the window reloads instead. */
const CLIENT = `
import '/@vite/env';
const styles = new Map();
export function updateStyle(id, css) {
  if (!styles.has(id)) styles.set(id, document.head.appendChild(document.createElement('style')));
  styles.get(id).textContent = css;
}
export const removeStyle = (id) => styles.get(id)?.remove();
export const injectQuery = (url) => url;
export const createHotContext = () => new Proxy({ data: {} }, { get: (hot, key) => hot[key] ?? (() => {}) });
`;

/** The page without its module scripts, and what they and its stylesheets are. */
interface Page {
  html: string;
  modules: ({ url: string } | { code: string })[];
  stylesheets: string[];
}

const isOwnUrl = (url: string): boolean => !/^([a-z][\w+.-]*:|\/\/)/i.test(url);

function readPage(source: string): Page {
  const page: Page = { html: '', modules: [], stylesheets: [] };
  let copiedUpTo = 0;
  let script: { start: number; codeStart: number; url?: string } | undefined;
  const parser: Parser = new Parser({
    onopentag(name, { type, src, rel, href = '' }) {
      if (name === 'link' && rel === 'stylesheet' && isOwnUrl(href)) page.stylesheets.push(href);
      if (name === 'script' && type === 'module' && isOwnUrl(src ?? ''))
        script = { start: parser.startIndex, codeStart: parser.endIndex + 1, url: src };
    },
    onclosetag(name) {
      if (name !== 'script' || !script) return;
      page.modules.push(
        script.url ? { url: script.url } : { code: source.slice(script.codeStart, parser.startIndex) },
      );
      page.html += source.slice(copiedUpTo, script.start);
      copiedUpTo = parser.endIndex + 1;
      script = undefined;
    },
  });
  parser.end(source);
  page.html += `${source.slice(copiedUpTo)}<script type="module" src="/${SCRIPT_FILE}"></script>`;
  return page;
}

async function request(origin: string, path: string, accept = '*/*'): Promise<string> {
  const response = await fetch(origin + path, {
    headers: { accept },
    redirect: 'error',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (response.ok) return response.text();
  throw new Error(`Vite answered ${path} with status ${response.status}.`);
}

/** Vite gives each module its own `import.meta.hot` and `.env`, so they cannot share one `import.meta`. */
const declareImportMeta = (path: string): string =>
  `const ${IMPORT_META} = { url: new URL(${JSON.stringify(path)}, document.baseURI).href };\n`;

async function bundleModules(origin: string, { modules }: Page): Promise<string> {
  const toSpecifier = (module: Page['modules'][number], index: number): string =>
    'url' in module ? module.url : `/index.html?script=${index}`;
  const inline = new Map(
    modules.flatMap((module, index) => ('code' in module ? [[toSpecifier(module, index), module.code]] : [])),
  );
  inline.set('/@vite/client', CLIENT);
  const plugin: Plugin = {
    name: 'dev-server',
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, ({ path, importer }) => {
        if (!isOwnUrl(path)) return { path, external: true };
        const { pathname, search } = new URL(path, origin + (importer.startsWith('/') ? importer : '/'));
        return { path: pathname + search, namespace: 'vite' };
      });
      bundler.onLoad({ filter: /./, namespace: 'vite' }, async ({ path }) => ({
        contents: declareImportMeta(path) + (inline.get(path) ?? (await request(origin, path))),
        loader: 'js',
      }));
    },
  };
  const contents = modules
    .map((module, index) => `import ${JSON.stringify(toSpecifier(module, index))};`)
    .join('\n');
  const { outputFiles } = await build({
    stdin: { contents },
    bundle: true,
    define: { 'import.meta': IMPORT_META },
    format: 'esm',
    write: false,
    logLevel: 'silent',
    plugins: [plugin],
  });
  return outputFiles[0]?.text ?? '';
}

/** Adds all of `public/`, and the pictures, fonts and sounds that modules and stylesheets refer to by their paths. */
async function addAssets(files: Files, dir: string, folder = ''): Promise<void> {
  for (const entry of await readdir(join(dir, folder), { withFileTypes: true })) {
    const path = folder + entry.name;
    if (entry.name.startsWith('.') || /^(node_modules|dist)$/.test(path)) continue;
    if (entry.isDirectory()) await addAssets(files, dir, `${path}/`);
    else if (entry.isFile() && (path.startsWith('public/') || ASSET_TYPE.test(getMediaType(path))))
      files.set(path.replace(/^public\//, ''), await readFile(join(dir, path)));
  }
}

/** Returns the app as Vite transforms it, with `index.html` at the top. */
export async function takeSnapshot(origin: string, dir: string, attempt = 1): Promise<Files> {
  try {
    const page = readPage(await request(origin, '/', 'text/html'));
    const files: Files = new Map();
    await addAssets(files, dir);
    for (const href of page.stylesheets) {
      const { pathname } = new URL(href, origin);
      files.set(
        decodeURIComponent(pathname.slice(1)),
        encodeUtf8(await request(origin, pathname, 'text/css')),
      );
    }
    return files
      .set(SCRIPT_FILE, encodeUtf8(await bundleModules(origin, page)))
      .set('index.html', encodeUtf8(page.html));
  } catch (error) {
    const problem = (error as Partial<BuildFailure>).errors?.[0]?.text ?? errorMessage(error);
    // Vite gives 504 for a package that it has bundled anew since the first module was read.
    if (problem.includes('status 504') && attempt < MAX_ATTEMPTS)
      return takeSnapshot(origin, dir, attempt + 1);
    throw new DeskshopError('build_failed', `${problem} Its log is on the app's page in the Shop.`);
  }
}
