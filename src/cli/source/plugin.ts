import { readFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import type { Loader, OnLoadResult, Plugin, PluginBuild } from 'esbuild';
import { errorMessage } from '../../common/errors.ts';
import { rewriteImportMeta } from './import-meta.ts';
import {
  importError,
  NAMESPACE,
  OUTSIDE,
  outsideSourceError,
  resolveImport,
  stripNamespace,
} from './imports.ts';
import type { Job } from './job.ts';
import { IS_SCRIPT, toSourcePath } from './paths.ts';

const LOADERS: [RegExp, Loader][] = [
  [/\.[mc]?ts$/, 'ts'],
  [/\.tsx$/, 'tsx'],
  [/\.jsx$/, 'jsx'],
  [/\.[mc]?js$/, 'js'],
  [/\.json$/, 'json'],
  [/\.css$/, 'css'],
  [/\.(txt|html|md|glsl|frag|vert)$/, 'text'],
];

const PACKAGE_ASSET =
  /\.(html|md|glsl|frag|vert|svg|png|jpe?g|gif|webp|avif|ico|cur|woff2?|[ot]tf|eot|wasm|mp[34]|wav|ogg|webm)$/;

/** Captures the fixed start of an import with a computed name, such as `import('./locales/' + name)`. */
const COMPUTED_IMPORT = /\b(?:import|require)\s*\(\s*["'`](\.[^"'`$]*)(?:\$\{|["'`]\s*\+)/g;

const PROVIDED_NAMESPACE = 'provided';

interface PluginOptions {
  /** In a local build, also passes each script of a package through here, which takes longer. */
  readsPackages: boolean;
}

/** Replaces the file system for the source folder's files, and unless the build is local, for all files. */
export function createSourcePlugin(getJob: () => Job, { readsPackages }: PluginOptions): Plugin {
  return {
    name: 'source',
    setup(bundler) {
      const { build, script } = getJob();
      // Only the modules that are generated here and in `compile.ts` may name a file in this way.
      bundler.onResolve({ filter: new RegExp(`^${NAMESPACE}:`) }, ({ path, importer }) => {
        const job = getJob();
        const source = stripNamespace(path);
        const isKnown = source === job.script.source || job.build.folder.has(source);
        if (!isKnown || job.build.folder.has(importer)) return outsideSourceError(path);
        const isOnDisk = job.build.local && !job.build.folder.has(source);
        return isOnDisk
          ? { path: join(job.build.folder.root, source) }
          : { path: source, namespace: NAMESPACE };
      });
      if (script.provided?.length) provideModules(bundler, script.provided);
      bundler.onResolve({ filter: /./, namespace: build.local ? NAMESPACE : undefined }, (args) =>
        args.pluginData === NAMESPACE ? undefined : resolveImport(getJob(), args, bundler),
      );
      bundler.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => {
        const job = getJob();
        job.inputs.add(path);
        return load(job, path, () => job.build.read(path), bundler);
      });

      // esbuild expands an import with a computed name against the disk, without asking `onResolve`.
      if (!build.local) {
        const message = 'An import with a computed name could reach any file. Import each file by its name.';
        bundler.onLoad({ filter: /./, namespace: 'file' }, () => importError(message, OUTSIDE));
        return;
      }
      bundler.onLoad({ filter: createOwnFileFilter(build.folder.root), namespace: 'file' }, ({ path }) =>
        redirectToSource(getJob(), path),
      );
      for (const filter of readsPackages ? [PACKAGE_ASSET, IS_SCRIPT] : [PACKAGE_ASSET]) {
        bundler.onLoad({ filter, namespace: 'file' }, ({ path }) => {
          const job = getJob();
          return load(job, toSourcePath(job.build.folder, path), () => readFileSync(path), bundler);
        });
      }
    },
  };
}

async function load(job: Job, path: string, read: () => Buffer, bundler: PluginBuild): Promise<OnLoadResult> {
  const { folder } = job.build;
  if (/\.(vue|svelte|astro)$/i.test(path)) {
    return importError(
      `${path} needs its framework's compiler. Build the project first, and name its dist/index.html as the entry.`,
    );
  }
  const loader = LOADERS.find(([extension]) => extension.test(path))?.[1] ?? 'dataurl';
  const resolveDir = join(folder.root, posix.dirname(path));
  let bytes: Buffer;
  try {
    bytes = read();
  } catch (error) {
    return importError(errorMessage(error));
  }
  if (!IS_SCRIPT.test(path)) return { contents: bytes, loader, resolveDir };

  const text = bytes.toString();
  for (const [, start = ''] of folder.has(path) ? text.matchAll(COMPUTED_IMPORT) : []) {
    if (posix.join(posix.dirname(path), start).startsWith('../')) return outsideSourceError(start);
  }
  if (!/\bimport\.meta\b(?!\.env\b)/.test(text)) return { contents: bytes, loader, resolveDir };
  const contents = await rewriteImportMeta(job, path, text, async (name) => {
    const found = await bundler.resolve(name, { kind: 'import-statement', importer: path, resolveDir });
    if (found.errors.length > 0 || found.external) return undefined;
    return found.namespace === NAMESPACE ? found.path : toSourcePath(folder, found.path);
  });
  return { contents, loader, resolveDir };
}

/** Matches the files of the folder, but not its packages. esbuild's filters have no negative lookahead. */
function createOwnFileFilter(root: string): RegExp {
  const name = 'node_modules';
  const otherNames = [...name].map((letter, index) => `${name.slice(0, index)}[^${letter}]`);
  return new RegExp(
    String.raw`^${root.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}[/\\](${otherNames.join('|')})`,
  );
}

/** A file that a computed import has found must be the same module as when it is imported by its name. */
function redirectToSource(job: Job, location: string): OnLoadResult | undefined {
  const path = toSourcePath(job.build.folder, location).normalize('NFC');
  if (path.includes('/node_modules/')) return undefined;
  if (!job.build.folder.has(path)) return outsideSourceError(path);
  job.hasImports = true;
  const contents = `module.exports = require(${JSON.stringify(`${NAMESPACE}:${path}`)});`;
  return { contents, loader: 'js', resolveDir: dirname(location) };
}

/** Leaves the frame's modules as imports, even where a CommonJS package asks for one with `require`. */
function provideModules(bundler: PluginBuild, names: string[]): void {
  bundler.onResolve({ filter: /^[\w@]/ }, ({ path, kind }) => {
    if (!names.includes(path)) return undefined;
    return kind === 'require-call' ? { path, namespace: PROVIDED_NAMESPACE } : { path, external: true };
  });
  bundler.onLoad({ filter: /./, namespace: PROVIDED_NAMESPACE }, ({ path }) => ({
    contents: `export * from ${JSON.stringify(path)}; export { default } from ${JSON.stringify(path)};`,
  }));
}
