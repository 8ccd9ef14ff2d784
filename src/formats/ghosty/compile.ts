import type { Files } from '../../bundle/bundle.ts';
import { dirName, findPath } from '../../bundle/paths.ts';
import { DeskshopError } from '../../common/errors.ts';
import { decodeUtf8, encodeUtf8 } from '../../common/text.ts';
import { parseModule } from '../syntax.ts';
import { COMPILED_SUFFIX } from './compiled-name.ts';

const PREACT = ['preact', 'preact/hooks', 'preact/jsx-runtime'];
const EXTENSIONS = ['', '.js', '.mjs', '.ts', '.tsx', '.jsx', '/index.js', '/index.ts', '/index.tsx'];

interface Module {
  /** Paths of the modules and stylesheets that it imports. */
  imports: string[];
  usesPreact: boolean;
}

function resolve(files: Files, specifier: string, from: string): string | undefined {
  const segments: string[] = [];
  for (const segment of ((specifier.startsWith('/') ? '' : dirName(from)) + specifier).split('/')) {
    if (segment === '..') segments.pop();
    else if (segment !== '.') segments.push(segment);
  }
  const path = segments.join('/');
  const candidates = [
    ...EXTENSIONS.map((extension) => path + extension),
    ...['.ts', '.tsx'].map((extension) => path.replace(/\.js$/, extension)),
  ];
  return candidates.map((candidate) => findPath(files, candidate)).find(Boolean);
}

/** Does the job of a plugin's own bundler: removes types, and rewrites each import to a full path. */
function compile(files: Files, path: string): Module {
  const { code, program } = parseModule(decodeUtf8(files.get(path)), path);
  const module: Module = { imports: [], usesPreact: false };
  let result = code;
  for (const node of program.body.toReversed()) {
    if (!('source' in node) || !node.source) continue;
    const specifier = String(node.source.value);
    const subject = `${path}, line ${node.loc?.start.line}, imports "${specifier}"`;
    module.usesPreact ||= PREACT.includes(specifier);
    if ([...PREACT, '@ghosty/sdk'].includes(specifier) || /^https?:/.test(specifier)) continue;
    if (!/^\.{0,2}\//.test(specifier)) {
      const hint = 'Only @ghosty/sdk and Preact are supplied. Bundle other packages into the entry first.';
      throw new DeskshopError('build_failed', `${subject}. ${hint}`);
    }
    const target = resolve(files, specifier, path);
    if (!target) throw new DeskshopError('build_failed', `${subject}, which is not in the bundle.`);
    module.imports.unshift(target);
    const rewritten =
      JSON.stringify(`/${target}`) + (/\.json$/i.test(target) ? ' with { type: "json" };' : ';');
    const statement = /\.css$/i.test(target) ? '' : code.slice(node.start, node.source.start) + rewritten;
    result = result.slice(0, node.start) + statement + result.slice(node.end);
  }
  for (const [, specifier = ''] of code.matchAll(/\bimport\(\s*['"`](\.[^'"`]+)/g)) {
    const target = resolve(files, specifier, path);
    if (target) module.imports.push(target);
  }
  files.set(path + COMPILED_SUFFIX, encodeUtf8(result));
  return module;
}

/** Compiles the entries and all that they import, and adds the results to `files`. */
export function compileModules(
  files: Files,
  entries: string[],
): { usesPreact: boolean; styles: Record<string, string[]> } {
  for (const path of [...files.keys()]) if (path.endsWith(COMPILED_SUFFIX)) files.delete(path);
  const modules = new Map<string, Module>();
  const compileEntry = (entry: string): string[] => {
    const reached = new Set([entry]);
    for (const path of reached) {
      if (!/\.(m?[jt]s|[jt]sx)$/i.test(path)) continue;
      const module = modules.get(path) ?? compile(files, path);
      modules.set(path, module);
      for (const imported of module.imports) reached.add(imported);
    }
    return [...reached].filter((path) => /\.css$/i.test(path));
  };
  const styles = Object.fromEntries(entries.map((entry) => [entry, compileEntry(entry)]));
  return { styles, usesPreact: [...modules.values()].some((module) => module.usesPreact) };
}
