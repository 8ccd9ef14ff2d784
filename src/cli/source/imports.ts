import { existsSync } from 'node:fs';
import { join, posix, relative, sep } from 'node:path';
import type { Loader, OnResolveArgs, OnResolveResult, Plugin, PluginBuild } from 'esbuild';
import { errorMessage } from '../../common/errors.ts';
import { isInside } from '../paths.ts';
import type { SourceFolder } from './folder.ts';

/** esbuild puts this, and a colon, before each path in its messages and source maps. */
const NAMESPACE = 'source';

export function stripNamespace(path: string): string {
  return path.replace(`${NAMESPACE}:`, '');
}

/** The `detail` of an error about an import that leaves the folder. */
export const OUTSIDE = 'outside_source';

const LOADERS: [RegExp, Loader][] = [
  [/\.[mc]?ts$/, 'ts'],
  [/\.tsx$/, 'tsx'],
  [/\.jsx$/, 'jsx'],
  [/\.[mc]?js$/, 'js'],
  [/\.json$/, 'json'],
  [/\.css$/, 'css'],
  [/\.(txt|html|md|glsl|frag|vert)$/, 'text'],
];

const IMPORT_SUFFIXES = ['', '.ts', '.tsx', '.js', '.jsx', '.json', '/index.ts', '/index.tsx', '/index.js'];

const IS_URL = /^(https?:|data:|blob:|\/\/|#)/i;

/** Finds the file that `path` refers to. As in TypeScript, `a.js` may refer to `a.ts`. */
export function findSourceFile(folder: SourceFolder, path: string): string | undefined {
  const compilable = ['.ts', '.tsx', '.jsx'].map((extension) => path.replace(/\.js$/, extension));
  return [...compilable, ...IMPORT_SUFFIXES.map((extension) => path + extension)].find(folder.has);
}

interface ImportRules {
  /** The folder that the output goes to. A stylesheet's `url()`s are made relative to it. */
  outdir: string;
  /** Bare names that the frame supplies. */
  provided: string[];
  read(path: string): Uint8Array;
}

/** Replaces the file system, so that esbuild sees the source folder and nothing else. */
export function createImportsPlugin(folder: SourceFolder, rules: ImportRules): Plugin {
  async function resolve(args: OnResolveArgs, bundler: PluginBuild): Promise<OnResolveResult | undefined> {
    const { path, kind, importer } = args;
    if (kind === 'entry-point') return { path: posix.normalize(path), namespace: NAMESPACE };
    if (IS_URL.test(path) || rules.provided.includes(path)) return { path, external: true };
    if (/^([/\\]|[a-z]+:)/i.test(path) && !path.startsWith('node:')) return outsideSourceError(path);

    const inStyles = kind === 'url-token' || kind === 'import-rule';
    const [name = '', suffix = ''] = inStyles ? path.split(/(?=[?#])/, 2) : [path];
    const target = posix.join(posix.dirname(importer), name);
    const local = name.startsWith('.') || kind === 'url-token' || (inStyles && folder.has(target));
    if (local && `${target}/`.startsWith('../')) return outsideSourceError(path);
    if (!local || target.startsWith('node_modules/')) return resolvePackage(args, local, bundler);
    if (kind === 'url-token') {
      return { path: posix.relative(`/${rules.outdir}`, `/${target}`) + suffix, external: true };
    }
    const found = findSourceFile(folder, target);
    return found ? { path: found, namespace: NAMESPACE } : importError(`There is no file "${path}".`);
  }

  async function resolvePackage(args: OnResolveArgs, local: boolean, bundler: PluginBuild) {
    const { path, kind, importer } = args;
    if (path === 'deskshop') return importError('"deskshop" holds only types. Use `import type`.');
    if (!local && !existsSync(join(folder.root, 'node_modules'))) return notInstalledError(path);
    const resolveDir = join(folder.root, posix.dirname(importer));
    const found = await bundler.resolve(path, { kind, resolveDir, pluginData: NAMESPACE });
    if (found.errors.length > 0 || !isInside(folder.root, found.path)) return notInstalledError(path);
    const inFolder = relative(folder.root, found.path).split(sep).join('/');
    return { path: inFolder, namespace: NAMESPACE, sideEffects: found.sideEffects };
  }

  return {
    name: 'imports',
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, (args) =>
        args.pluginData === NAMESPACE ? undefined : resolve(args, bundler),
      );
      // esbuild expands an import with a computed name against the disk, without asking `onResolve`.
      bundler.onLoad({ filter: /./, namespace: 'file' }, () =>
        importError(
          'An import with a computed name could reach any file. Import each file by its name.',
          OUTSIDE,
        ),
      );
      bundler.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => {
        const loader = LOADERS.find(([extension]) => extension.test(path))?.[1] ?? 'dataurl';
        try {
          return { contents: rules.read(path), loader, resolveDir: join(folder.root, posix.dirname(path)) };
        } catch (error) {
          return importError(errorMessage(error));
        }
      });
    },
  };
}

function importError(text: string, detail?: string): { errors: { text: string; detail?: string }[] } {
  return { errors: [{ text, detail }] };
}

function outsideSourceError(path: string): OnResolveResult {
  return importError(`"${path}" is outside the source folder. Copy the file into it.`, OUTSIDE);
}

function notInstalledError(path: string): OnResolveResult {
  return importError(
    `"${path}" is not in the source folder. Copy its code in, or install it in the folder's own node_modules.`,
    OUTSIDE,
  );
}
