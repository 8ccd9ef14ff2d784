import { createTextFile } from '../../bundle/packed-files.ts';
import { dirName } from '../../bundle/paths.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import { importModule, rewriteModule } from '../../sandbox/guest/modules.ts';
import { codedError } from '../../sandbox/guest/rpc.ts';
import { readText } from '../../sandbox/guest/scripts.ts';
import type { Handler } from './extra.ts';
import { isRelative, resolveModule } from './module-paths.ts';

export type HandlerFunction = (apiName: string, payload: unknown, ctx: object) => unknown;

/** The module through which ES modules reach CommonJS ones. */
const COMMON_JS_LOADER = '@deskshop/commonjs';

/** Returns a function that runs a CommonJS or JSON file once, and returns its exports. */
function createCommonJsLoader(guest: Guest, sources: Map<string, string>): (path: string) => unknown {
  const modules = new Map<string, { exports: unknown }>();

  function requireFrom(from: string, specifier: string): unknown {
    if (!isRelative(specifier))
      throw codedError('not_available', `${from} requires "${specifier}", which needs Node.`);
    const path = resolveModule(guest.files, from, specifier);
    if (!path)
      throw codedError('MODULE_NOT_FOUND', `${from} requires "${specifier}", which is not in the bundle.`);
    if (sources.has(path)) return load(path);
    throw codedError('not_available', `${from} cannot require ${path}. Load it with import().`);
  }

  function load(path: string): unknown {
    const loaded = modules.get(path);
    if (loaded) return loaded.exports;
    const source = sources.get(path) ?? '';
    if (/\.json$/i.test(path)) {
      modules.set(path, { exports: JSON.parse(source) });
      return load(path);
    }
    const require = (specifier: unknown): unknown => requireFrom(path, String(specifier));
    const module = { exports: {}, require };
    // It is listed before it runs, so that two files can require each other.
    modules.set(path, module);
    try {
      const body = rewriteModule(guest, source.replace(/^#!/, '//'), path);
      const run = new Function('exports', 'require', 'module', '__filename', '__dirname', body);
      run.call(module.exports, module.exports, require, module, `/${path}`, `/${dirName(path).slice(0, -1)}`);
    } catch (error) {
      modules.delete(path);
      throw error;
    }
    return module.exports;
  }
  return load;
}

/** Returns an ES module that stands for a CommonJS one. */
function createWrapper(path: string, names: string[]): string {
  const named = names.map((name, index) => {
    const quoted = JSON.stringify(name);
    return `const e${index} = all[${quoted}]; export { e${index} as ${quoted} };`;
  });
  const loadAll = `const all = load(${JSON.stringify(path)}); export default all;`;
  return [`import { load } from "${COMMON_JS_LOADER}";`, loadAll, ...named].join('\n');
}

/** Runs `handler.js`, which is an ES module or a CommonJS one, and returns the function that it exports. */
export async function loadHandler(guest: Guest, { entry, commonJs }: Handler): Promise<HandlerFunction> {
  const jsonPaths = [...guest.files.keys()].filter((path) => /\.json$/i.test(path));
  const sources = new Map<string, string>();
  for (const path of [...Object.keys(commonJs), ...jsonPaths]) sources.set(path, await readText(guest, path));
  for (const [path, names] of Object.entries(commonJs))
    guest.files.set(path, createTextFile(createWrapper(path, names), 'text/javascript'));

  const load = createCommonJsLoader(guest, sources);
  const { default: exported } = await importModule(guest, entry, { [COMMON_JS_LOADER]: { load } });
  // A compiler turns a default export into `exports.default`.
  const handler = typeof exported === 'function' ? exported : Object(exported).default;
  if (typeof handler === 'function') return handler;
  throw new Error('Its default export is not a function.');
}
