import type { Files } from '../../bundle/bundle.ts';
import { summarizeNames } from '../../bundle/paths.ts';
import { errorMessage, type Notice } from '../../common/errors.ts';
import { decodeUtf8 } from '../../common/text.ts';
import { parseOrigin } from '../access.ts';
import type { Handler } from './extra.ts';
import { type Dependency, type HandlerModule, readHandlerModule } from './handler-module.ts';
import { isRelative, joinPath, resolveModule } from './module-paths.ts';

export type HandlerReport =
  | { status: 'runnable'; handler: Handler; origins: string[]; warnings: Notice[] }
  /** `modules` lists what it loads from outside the bundle. */
  | { status: 'needs_node'; modules: string }
  | { status: 'broken'; message: string };

const SCRIPT = /\.[cm]?js$/i;
const MAX_ORIGINS = 10;
/** An address or a name like these is a sample or a default, which the user replaces with their own. */
const SAMPLE_HOST = /(^|\.)(example(\.\w+)?|local|localhost|invalid|\d+)$|^[^.]*$/;

/** Returns the files that a dependency can load. A computed name can load any script that starts like it. */
function findTargets(files: Files, from: string, { specifier, isComputed }: Dependency): string[] {
  if (!isComputed) return [resolveModule(files, from, specifier) ?? []].flat();
  const prefix = joinPath(from, `${specifier}*`).slice(0, -1);
  return [...files.keys()].filter((path) => path.startsWith(prefix) && SCRIPT.test(path));
}

function findOrigins(modules: HandlerModule[]): string[] {
  if (!modules.some(({ usesFetch }) => usesFetch)) return [];
  const origins = new Set(modules.flatMap(({ urls }) => urls.flatMap((url) => parseOrigin(url) ?? [])));
  const named = [...origins].filter((origin) => !SAMPLE_HOST.test(new URL(origin).hostname));
  // A long list is data, such as links, and nobody would read it on the consent sheet.
  return named.length > MAX_ORIGINS ? [] : named;
}

/** Follows a handler's imports through the bundle, to tell whether it can run without Node. Nothing is run. */
export function inspectHandler(files: Files, entry: string): HandlerReport {
  const reached = new Set([entry]);
  const modules = new Map<string, HandlerModule>();
  const external = new Set<string>();
  const problems: string[] = [];

  for (const path of reached) {
    if (/\.node$/i.test(path)) external.add(`"${path}"`);
    if (!SCRIPT.test(path)) continue;
    try {
      modules.set(path, readHandlerModule(decodeUtf8(files.get(path)), path));
    } catch (error) {
      problems.push(`${path} has a syntax error: ${errorMessage(error)}`);
    }
    for (const dependency of modules.get(path)?.dependencies ?? []) {
      const { specifier, isStatic } = dependency;
      if (!isRelative(specifier)) {
        external.add(`"${specifier}"${path === entry ? '' : ` in ${path}`}`);
        continue;
      }
      const targets = findTargets(files, path, dependency);
      if (isStatic && targets.length === 0)
        problems.push(`${path} imports "${specifier}", which is not in the bundle`);
      for (const target of targets) reached.add(target);
    }
  }
  if (external.size > 0) return { status: 'needs_node', modules: summarizeNames([...external]) };
  if (problems[0]) return { status: 'broken', message: problems[0] };

  const commonJs = [...modules].flatMap(([path, { commonJsExports }]) =>
    commonJsExports ? [[path, commonJsExports] as const] : [],
  );
  const usesBuffer = [...modules.values()].some((module) => module.usesBuffer);
  const message = `${entry} mentions Node's Buffer, which a browser lacks. A call that needs it gets an error.`;
  return {
    status: 'runnable',
    handler: { entry, commonJs: Object.fromEntries(commonJs) },
    origins: findOrigins([...modules.values()]),
    warnings: usesBuffer ? [{ code: 'needs_node', message }] : [],
  };
}
