import { posix } from 'node:path';
import { Script } from 'node:vm';
import type { BuildFailure, Message } from 'esbuild';
import { DeskshopError } from '../../common/errors.ts';
import { getExcerpt } from '../output.ts';
import type { SourceFolder } from './folder.ts';
import { createImportsPlugin, OUTSIDE, stripNamespace } from './imports.ts';

/** The modules that the desktop provides to an app through its import map. */
const PROVIDED_MODULES = ['react', 'react-dom', 'react/jsx-runtime'];

interface CompiledScript {
  code: Uint8Array;
  /** The stylesheets that it imports, as one. */
  css?: Uint8Array;
  /** The source files that went into it. */
  inputs: string[];
  sourceMap?: string;
}

interface CompileOptions {
  format: 'iife' | 'esm';
  sourceMaps?: boolean;
  read(path: string): Buffer;
}

/**
 * Compiles one entry and its imports. Plain JavaScript that imports nothing stays as it is. Runs none of it.
 */
export async function compileScript(
  folder: SourceFolder,
  entry: string,
  { format, sourceMaps, read }: CompileOptions,
): Promise<CompiledScript> {
  const source = read(entry);
  const plain = /\.m?js$/.test(entry);
  const unchanged = { code: source, inputs: [entry] };
  if (plain && isClassicScript(source.toString())) return unchanged;

  const { build } = await import('esbuild');
  const provided = format === 'esm' ? PROVIDED_MODULES : [];
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    absWorkingDir: folder.root,
    outfile: 'out.js',
    bundle: true,
    write: false,
    metafile: true,
    format,
    target: 'es2022',
    charset: 'utf8',
    jsx: 'automatic',
    tsconfigRaw: {},
    define: { 'process.env.NODE_ENV': '"production"' },
    sourcemap: sourceMaps && 'external',
    logLevel: 'silent',
    plugins: [createImportsPlugin(folder, { outdir: posix.dirname(entry), provided, read })],
  }).catch((error: BuildFailure) => {
    throw error.errors ? compileError(error.errors) : error;
  });

  const inputs = Object.entries(metafile.inputs);
  const isModule = inputs[0]?.[1].format === 'esm';
  if (plain && inputs.length === 1 && (format === 'esm' || !isModule)) return unchanged;
  const findOutput = (extension: string) => outputFiles.find(({ path }) => path.endsWith(extension));
  return {
    code: findOutput('.js')?.contents ?? new Uint8Array(),
    css: findOutput('.css')?.contents,
    inputs: inputs.map(([path]) => stripNamespace(path)),
    sourceMap: findOutput('.js.map')?.text,
  };
}

/** This check avoids starting esbuild. `Script` only parses; the code would run on `runInContext`. */
function isClassicScript(text: string): boolean {
  if (/\b(import|require)\s*\(/.test(text)) return false;
  try {
    return Boolean(new Script(text));
  } catch {
    return false;
  }
}

function compileError(errors: Message[]): DeskshopError {
  const lines = errors.map(({ text, location }) => {
    if (!location) return text;
    const { file, line, column, lineText } = location;
    return `${stripNamespace(file)}:${line}:${column + 1}: ${text}\n    ${getExcerpt(lineText, column)}`;
  });
  const code = errors.some(({ detail }) => detail === OUTSIDE) ? OUTSIDE : 'build_failed';
  return new DeskshopError(code, [...new Set(lines)].join('\n'));
}
