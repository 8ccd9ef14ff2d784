import { init, parse } from 'es-module-lexer/minimal';
import { BUNDLE_URL } from '../protocol.ts';
import type { Guest } from './guest.ts';
import { readText, withSourceUrl } from './scripts.ts';

/** Bare specifiers that the guest script provides, each with its exports. */
export type ProvidedModules = Record<string, object>;

const SCRIPT = /\.(m?js|jsx|m?ts|tsx)$/i;
const EXTENSIONS = ['', '.js', '.mjs', '.ts', '.tsx', '.jsx', '/index.js', '/index.ts'];
/** Marks `import.meta` among a module's imports. */
const IMPORT_META = -2;
/** The name of the global through which rewritten modules call this file. */
const BRIDGE = '__deskshopModules';

export function createScriptUrl(source: string): string {
  return URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
}

/** Returns the import map's key for `specifier`, as imported from the file `from`. */
function resolveSpecifier(guest: Guest, specifier: string, from: string): string {
  if (!/^\.{0,2}\//.test(specifier)) return specifier;
  const candidates = [
    ...EXTENSIONS.map((extension) => specifier + extension),
    specifier.replace(/\.js$/, '.ts'),
  ];
  const path = candidates.map((candidate) => guest.resolve(candidate, from)).find(Boolean);
  return (path ? new URL(path, BUNDLE_URL) : new URL(specifier, new URL(from, BUNDLE_URL))).href;
}

/** Makes each relative import absolute, because a blob URL has no folder. Call `mapModules` first. */
export function rewriteModule(guest: Guest, source: string, path: string): string {
  const edits: [start: number, end: number, text: string][] = [];
  const from = JSON.stringify(new URL(path, BUNDLE_URL).href);
  for (const { n: specifier, s: start, e: end, d: kind } of parseImports(source)) {
    if (kind === IMPORT_META) {
      if (source.startsWith('.url', end)) edits.push([start, end + 4, from]);
    } else if (kind >= 0) edits.push([start, start, `${BRIDGE}.absolute(`], [end, end, `,${from})`]);
    else if (specifier)
      edits.push([start, end, resolveSpecifier(guest, specifier, path).replaceAll("'", "\\'")]);
  }
  let result = '';
  let copied = 0;
  for (const [start, end, text] of edits.sort((a, b) => a[0] - b[0])) {
    result += source.slice(copied, start) + text;
    copied = end;
  }
  return withSourceUrl(result + source.slice(copied), path);
}

function parseImports(source: string): ReturnType<typeof parse>[0] {
  try {
    return parse(source)[0];
  } catch {
    // The browser reports the syntax error better, if the file is ever imported.
    return [];
  }
}

/** True if a script must be run as a module. Call `mapModules` first. */
export function isModule(source: string): boolean {
  try {
    const [imports, exports] = parse(source);
    return exports.length > 0 || imports.some(({ d: kind }) => kind < 0);
  } catch {
    return /^\s*(import|export)\s/m.test(source);
  }
}

/** Makes all of the bundle's modules importable, cycles and lazy chunks included. Later calls do nothing. */
export async function mapModules(
  guest: Guest,
  provided: ProvidedModules = {},
  aliases: Record<string, string> = {},
): Promise<void> {
  await init();
  if (BRIDGE in window) return;
  Object.assign(window, {
    [BRIDGE]: {
      provided,
      absolute: (name: unknown, from: string) => resolveSpecifier(guest, String(name), from),
    },
  });
  const imports: Record<string, string> = {};
  await Promise.all(
    [...guest.files.keys()].map(async (path) => {
      const url = new URL(path, BUNDLE_URL).href;
      if (/\.(json|css)$/i.test(path)) imports[url] = guest.url(path);
      if (SCRIPT.test(path))
        imports[url] = createScriptUrl(rewriteModule(guest, await readText(guest, path), path));
    }),
  );
  for (const [name, url] of Object.entries(aliases)) imports[name] = imports[url] ?? url;
  for (const [name, exported] of Object.entries(provided))
    imports[name] = createScriptUrl(createReexport(name, exported));
  const map = Object.assign(document.createElement('script'), { type: 'importmap' });
  map.textContent = JSON.stringify({ imports });
  document.head.append(map);
}

function createReexport(specifier: string, exported: object): string {
  const lines = Object.keys(exported).map((name, index) => {
    const quoted = JSON.stringify(name);
    return `const e${index} = all[${quoted}]; export { e${index} as ${quoted} };`;
  });
  return [`const all = ${BRIDGE}.provided[${JSON.stringify(specifier)}];`, ...lines].join('\n');
}

export async function importModule<Exports = Record<string, unknown>>(
  guest: Guest,
  path: string,
  provided?: ProvidedModules,
): Promise<Exports> {
  await mapModules(guest, provided);
  const url = new URL(path, BUNDLE_URL).href;
  // A module runs in a later task, so `busy` is called by another module that runs just before it.
  Object.assign(Reflect.get(window, BRIDGE), { busy: guest.busy });
  const busyModule = createScriptUrl(`${BRIDGE}.busy()`);
  const loader = `import "${busyModule}"; export * as exported from ${JSON.stringify(url)};`;
  return (await import(createScriptUrl(loader))).exported;
}
