import { Script as ClassicScript } from 'node:vm';
import type { BuildFailure, BuildOptions, Message, OutputFile } from 'esbuild';
import { DeskshopError } from '../../common/errors.ts';
import { getExcerpt } from '../output.ts';
import { oneTimeBundler } from './bundler.ts';
import { declareImportMeta, hasUnknownImportMeta, IMPORT_META_DEFINES } from './import-meta.ts';
import { NAMESPACE, OUTSIDE, REGISTRATION_FILE, stripNamespace } from './imports.ts';
import type { Build, Job, Script } from './job.ts';
import { addJsxConfigToInputs, readJsxOptions } from './jsx.ts';
import { createSourcePlugin } from './plugin.ts';

export const NODE_ENV = 'process.env.NODE_ENV';

const DEFINES = { [NODE_ENV]: '"production"' };

interface CompiledScript {
  code: Uint8Array;
  /** The stylesheets that it imports, as one. */
  css?: Uint8Array;
  /** The source files that went into it. */
  inputs: string[];
  /** The scripts and other files that it names by URL, which the bundle must hold too. */
  named: (Script | string)[];
  sourceMap?: Uint8Array;
}

/**
 * Compiles one script and its imports. Plain JavaScript that imports nothing stays as it is. Runs none of it.
 */
export async function compileScript(build: Build, script: Script, source: Buffer): Promise<CompiledScript> {
  const text = source.toString();
  const isPlain = /\.m?js$/.test(script.source);
  const isClassic = isPlain && parsesAsClassicScript(text);
  const importCall = script.ignoresRequire ? /\bimport\s*\(/ : /\b(import|require)\s*\(/;
  if (isClassic && !importCall.test(text)) return keepPlainScript(build, script, source);

  // A false match costs only a few lines of output that do nothing.
  const registers = /\bexports?\b/.test(text) && /\b(default|mount|exports)\b|\bexport\s*\*/.test(text);
  const { job, outputs } = await bundle(build, registers ? script : { ...script, registration: undefined });
  addJsxConfigToInputs(job);
  const findOutput = (extension: string) => outputs.find(({ path }) => path.endsWith(extension));
  const code = findOutput('.js')?.text ?? '';
  const named = [...job.urls].filter(([url]) => code.includes(url)).map(([, target]) => target);
  if (isPlain && !job.hasImports && named.length === 0 && (isClassic || script.format === 'esm')) {
    return keepPlainScript(build, script, source);
  }
  return {
    code: Buffer.from(declareImportMeta(code, job.script)),
    css: findOutput('.css')?.contents,
    inputs: [...job.inputs],
    named,
    sourceMap: findOutput('.js.map')?.contents,
  };
}

/** A library build leaves `process.env.NODE_ENV` to a later bundler. Its globals must stay global. */
async function keepPlainScript(build: Build, script: Script, source: Buffer): Promise<CompiledScript> {
  const unchanged = { code: source, inputs: [script.source], named: [] };
  if (!source.includes(NODE_ENV)) return unchanged;
  const { transform } = await import('esbuild');
  const { code, map } = await transform(source, {
    sourcefile: script.source,
    define: DEFINES,
    charset: 'utf8',
    sourcemap: build.sourceMaps && 'external',
    sourcesContent: false,
  });
  return { ...unchanged, code: Buffer.from(code), sourceMap: map ? Buffer.from(map) : undefined };
}

async function bundle(
  build: Build,
  script: Script,
  readsPackages = false,
): Promise<{ job: Job; outputs: OutputFile[] }> {
  const job: Job = { build, script, inputs: new Set(), hasImports: false, urls: new Map() };
  const { bundler = oneTimeBundler } = build;
  const key = JSON.stringify([script, readsPackages]);
  let outputs: OutputFile[];
  try {
    outputs = await bundler.run(job, key, getOptions(build, script), (getJob) =>
      createSourcePlugin(getJob, { readsPackages }),
    );
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (!errors) throw error;
    // Only a module can wait at its top level. The frame runs a widget that is one, although ODD does not.
    const needsModule = errors.some(({ text }) => text.startsWith('Top-level await is currently not'));
    if (!needsModule || script.format === 'esm' || !script.canBeModule) throw compileError(errors);
    return bundle(build, { ...script, format: 'esm' }, readsPackages);
  }
  const code = outputs.find(({ path }) => path.endsWith('.js'))?.text ?? '';
  // Few packages use `import.meta`, so they are read only once the output shows that one does.
  if (build.local && !readsPackages && hasUnknownImportMeta(code)) return bundle(build, script, true);
  return { job, outputs };
}

function getOptions(build: Build, { source, format, registration }: Script): BuildOptions {
  const entry = `${NAMESPACE}:${source}`;
  return {
    ...(registration
      ? { stdin: { contents: createRegistration(entry, registration), sourcefile: REGISTRATION_FILE } }
      : { entryPoints: [entry] }),
    absWorkingDir: build.folder.root,
    outfile: 'out.js',
    bundle: true,
    format,
    target: 'es2022',
    charset: 'utf8',
    ...readJsxOptions(build),
    tsconfigRaw: {},
    define: { ...DEFINES, ...IMPORT_META_DEFINES },
    sourcemap: build.sourceMaps && 'external',
    sourcesContent: false,
    logLevel: 'silent',
  };
}

/** ODD runs a classic script, which must register itself. What the source registers by itself is kept. */
function createRegistration(entry: string, { type, slug }: NonNullable<Script['registration']>): string {
  const register =
    type === 'widget'
      ? `const mount = [entry.mount, entry.default].find((value) => typeof value === 'function');
         if (mount) (window.desktopModeWidgets ??= {})[${JSON.stringify(`odd/${slug}`)}] ??= mount;`
      : `if (entry.default?.setup) ((window.__odd ??= {}).scenes ??= {})[${JSON.stringify(slug)}] ??= entry.default;`;
  return `import * as entry from ${JSON.stringify(entry)};\n${register}`;
}

/** This check avoids starting esbuild. The script is only parsed; it would run on `runInContext`. */
export function parsesAsClassicScript(text: string): boolean {
  try {
    return Boolean(new ClassicScript(text));
  } catch {
    return false;
  }
}

function compileError(errors: Message[]): DeskshopError {
  const described = errors.map(describeMissingPackage);
  const lines = described.map(({ text, location }) => {
    if (!location) return text;
    const { file, line, column, lineText } = location;
    return `${stripNamespace(file)}:${line}:${column + 1}: ${text}\n    ${getExcerpt(lineText, column)}`;
  });
  const code = described.some(({ detail }) => detail === OUTSIDE) ? OUTSIDE : 'build_failed';
  return new DeskshopError(code, [...new Set(lines)].join('\n'));
}

function describeMissingPackage(error: Message): Message {
  const name = error.text.match(/^Could not resolve "([^.].*)"$/)?.[1];
  if (!name) return error;
  const isBuiltIn = error.notes.some(({ text }) => text.includes('built into node'));
  const fix = name.endsWith('/jsx-runtime')
    ? 'Install it with npm, or name another library as "jsxImportSource" in tsconfig.json.'
    : 'Install its package with npm, or fix the name.';
  const text = isBuiltIn
    ? `"${name}" is part of Node, and cannot run in a browser.`
    : `"${name}" was not found. ${fix}`;
  return { ...error, text, detail: OUTSIDE };
}
