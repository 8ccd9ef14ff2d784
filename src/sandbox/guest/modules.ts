import { init, parse } from 'es-module-lexer/minimal';
import { BUNDLE_URL } from '../protocol.ts';
import type { Guest } from './guest.ts';
import { named, readText } from './scripts.ts';

/** Bare specifiers that the host supplies, each with its exports. */
export type Provided = Record<string, object>;

const SCRIPT = /\.(m?js|jsx|m?ts|tsx)$/i;
const ENDINGS = ['', '.js', '.mjs', '.ts', '.tsx', '.jsx', '/index.js', '/index.ts'];
/** Marks `import.meta` among a module's imports. */
const META = -2;
/** The global through which rewritten modules reach us. */
const BRIDGE = '__deskshopModules';

export function scriptUrl(source: string): string {
  return URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
}

/** The address under which the import map knows what `specifier` means in the file `from`. */
function absolute(guest: Guest, specifier: string, from: string): string {
  if (!/^\.{0,2}\//.test(specifier)) return specifier;
  const spellings = [...ENDINGS.map((ending) => specifier + ending), specifier.replace(/\.js$/, '.ts')];
  const path = spellings.map((spelling) => guest.resolve(spelling, from)).find(Boolean);
  return (path ? new URL(path, BUNDLE_URL) : new URL(specifier, new URL(from, BUNDLE_URL))).href;
}

/** A blob has no folder, so each relative import is made absolute. Call `mapModules` first. */
export function rewriteModule(guest: Guest, source: string, path: string): string {
  const edits: [start: number, end: number, text: string][] = [];
  const from = JSON.stringify(new URL(path, BUNDLE_URL).href);
  for (const { n: specifier, s: start, e: end, d: kind } of importsOf(source)) {
    if (kind === META) {
      if (source.startsWith('.url', end)) edits.push([start, end + 4, from]);
    } else if (kind >= 0) edits.push([start, start, `${BRIDGE}.absolute(`], [end, end, `,${from})`]);
    else if (specifier) edits.push([start, end, absolute(guest, specifier, path).replaceAll("'", "\\'")]);
  }
  let result = '';
  let copied = 0;
  for (const [start, end, text] of edits.sort((a, b) => a[0] - b[0])) {
    result += source.slice(copied, start) + text;
    copied = end;
  }
  return named(result + source.slice(copied), path);
}

function importsOf(source: string): ReturnType<typeof parse>[0] {
  try {
    return parse(source)[0];
  } catch {
    // The browser names the syntax error better, if the file is ever imported.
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

/** Makes all of the bundle's modules importable, cycles and lazy chunks included. Only the first call counts. */
export async function mapModules(
  guest: Guest,
  provided: Provided = {},
  aliases: Record<string, string> = {},
): Promise<void> {
  await init();
  if (BRIDGE in window) return;
  Object.assign(window, {
    [BRIDGE]: { provided, absolute: (name: unknown, from: string) => absolute(guest, String(name), from) },
  });
  const imports: Record<string, string> = {};
  await Promise.all(
    [...guest.files.keys()].map(async (path) => {
      const address = new URL(path, BUNDLE_URL).href;
      if (/\.(json|css)$/i.test(path)) imports[address] = guest.url(path);
      if (SCRIPT.test(path))
        imports[address] = scriptUrl(rewriteModule(guest, await readText(guest, path), path));
    }),
  );
  for (const [name, address] of Object.entries(aliases)) imports[name] = imports[address] ?? address;
  for (const [name, exported] of Object.entries(provided))
    imports[name] = scriptUrl(reexport(name, exported));
  const map = Object.assign(document.createElement('script'), { type: 'importmap' });
  map.textContent = JSON.stringify({ imports });
  document.head.append(map);
}

function reexport(specifier: string, exported: object): string {
  const lines = Object.keys(exported).map((name, index) => {
    const quoted = JSON.stringify(name);
    return `const e${index} = all[${quoted}]; export { e${index} as ${quoted} };`;
  });
  return [`const all = ${BRIDGE}.provided[${JSON.stringify(specifier)}];`, ...lines].join('\n');
}

export async function importModule<Exports = Record<string, unknown>>(
  guest: Guest,
  path: string,
  provided?: Provided,
): Promise<Exports> {
  await mapModules(guest, provided);
  const address = new URL(path, BUNDLE_URL).href;
  // A module runs in a later task, so it is marked from inside, by a module that runs just before it.
  Object.assign(Reflect.get(window, BRIDGE), { busy: guest.busy });
  const mark = scriptUrl(`${BRIDGE}.busy()`);
  const loader = `import "${mark}"; export * as exported from ${JSON.stringify(address)};`;
  return (await import(scriptUrl(loader))).exported;
}
