import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { OnResolveArgs, OnResolveResult, PluginBuild } from 'esbuild';
import { isInside } from '../paths.ts';
import type { Job } from './job.ts';
import { findSourceFile, getOutputPath, IS_URL, toSourcePath } from './paths.ts';
import { findSharedFile } from './shared-code.ts';

/** esbuild puts this, and a colon, before each path in its messages and source maps. */
export const NAMESPACE = 'source';

export function stripNamespace(path: string): string {
  return path.replace(`${NAMESPACE}:`, '');
}

/** The name of the generated module that registers what an entry exports. */
export const REGISTRATION_FILE = 'registration';

/** The `detail` of an error about an import that leaves the folder. */
export const OUTSIDE = 'outside_source';

/** Resolves an import in a file of `NAMESPACE`. Returns `undefined` to leave it to esbuild. */
export async function resolveImport(
  job: Job,
  args: OnResolveArgs,
  bundler: PluginBuild,
): Promise<OnResolveResult | undefined> {
  const { folder } = job.build;
  const { path, kind, importer } = args;
  if (IS_URL.test(path) || job.script.provided?.includes(path)) return { path, external: true };
  job.hasImports = true;
  const isFromRoot = kind === 'url-token' && path.startsWith('/');
  if (!isFromRoot && /^([/\\]|[a-z]+:)/i.test(path) && !path.startsWith('node:')) {
    return outsideSourceError(path);
  }

  const inStyles = kind === 'url-token' || kind === 'import-rule';
  const [, name = '', suffix = ''] = path.match(inStyles ? /^([^?#]*)(.*)/s : /^(.*)/s) ?? [];
  const target = posix.join(isFromRoot ? '.' : posix.dirname(importer), name);
  const isRelative = name.startsWith('.') || kind === 'url-token' || (inStyles && folder.has(target));
  const shared = isRelative && kind !== 'url-token' && findSharedFile(folder, target);
  if (shared) return { path: shared, namespace: NAMESPACE };
  if (isRelative && `${target}/`.startsWith('../')) return outsideSourceError(path);
  if (!isRelative || target.startsWith('node_modules/'))
    return resolvePackage(job, args, isRelative, bundler);
  if (kind === 'url-token') {
    const outdir = posix.dirname(getOutputPath(folder, job.script.source));
    return { path: posix.relative(`/${outdir}`, `/${target}`) + suffix, external: true };
  }
  const found = findSourceFile(folder, target);
  return found ? { path: found, namespace: NAMESPACE } : importError(`There is no file "${path}".`);
}

async function resolvePackage(
  { build: { folder, local } }: Job,
  { path, kind, importer }: OnResolveArgs,
  isRelative: boolean,
  bundler: PluginBuild,
): Promise<OnResolveResult | undefined> {
  if (path === 'deskshop') return importError('"deskshop" holds only types. Use `import type`.');
  // Asking esbuild from a plugin bypasses its caches, which makes a large library take many times as long.
  if (local) return undefined;
  if (!isRelative && !existsSync(join(folder.root, 'node_modules'))) return notInFolderError(path);
  const resolveDir = join(folder.root, posix.dirname(importer));
  const found = await bundler.resolve(path, { kind, resolveDir, pluginData: NAMESPACE });
  if (found.errors.length > 0 || !isInside(folder.root, found.path)) return notInFolderError(path);
  return { path: toSourcePath(folder, found.path), namespace: NAMESPACE, sideEffects: found.sideEffects };
}

export function importError(text: string, detail?: string): { errors: { text: string; detail?: string }[] } {
  return { errors: [{ text, detail }] };
}

export function outsideSourceError(path: string): ReturnType<typeof importError> {
  return importError(`"${path}" is outside the source folder. Copy the file into it.`, OUTSIDE);
}

function notInFolderError(path: string): OnResolveResult {
  return importError(
    `"${path}" is not in the source folder. Copy its code in, or install it in the folder's own node_modules.`,
    OUTSIDE,
  );
}
