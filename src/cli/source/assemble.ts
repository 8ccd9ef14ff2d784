import { posix } from 'node:path';
import type { Files } from '../../bundle/bundle.ts';
import { dirName } from '../../bundle/paths.ts';
import type { Fields } from '../../formats/manifest-file.ts';
import { compileScript } from './compile.ts';
import type { SourceFolder } from './folder.ts';
import { findSourceFile } from './imports.ts';
import { completeManifest, findEntryHolders, MANIFEST_NAMES } from './manifest.ts';
import { addPacked } from './packed.ts';
import { readPortably } from './portable.ts';

const NEEDS_COMPILING = /\.([mc]?ts|[jt]sx)$/;
const SCRIPT_TAG = /<!--[\s\S]*?-->|<script\b[^>]*?\ssrc\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))[^>]*>/gi;

export interface Assembly {
  files: Files;
  /** Every source file that was read for them. */
  inputs: Files;
  /** By the path of the compiled script. */
  sourceMaps: Map<string, string>;
}

/** Turns a source folder in the `.wp` format into the files of its bundle. */
export async function assemble(
  folder: SourceFolder,
  declaredFields: Fields,
  withMaps = false,
): Promise<Assembly> {
  const manifest = completeManifest(folder, declaredFields);
  const inputs = new Map<string, Buffer<ArrayBuffer>>();
  const files: Files = new Map();
  const sourceMaps = new Map<string, string>();
  const compiledIn = new Set<string>();
  const outputs = new Map<string, { script: string; css?: string }>();

  function read(path: string): Buffer<ArrayBuffer> {
    const bytes = inputs.get(path) ?? readPortably(folder, path);
    inputs.set(path, bytes);
    return bytes;
  }

  async function addScript(
    source: string,
    format: 'iife' | 'esm',
  ): Promise<{ script: string; css?: string }> {
    const known = outputs.get(source);
    if (known) return known;
    const compiled = await compileScript(folder, source, { format, sourceMaps: withMaps, read });
    const script = source.replace(NEEDS_COMPILING, '.js');
    for (const input of compiled.inputs) compiledIn.add(input);
    files.set(script, new Uint8Array(compiled.code));
    if (compiled.sourceMap) sourceMaps.set(script, compiled.sourceMap);
    let css: string | undefined;
    if (compiled.css) {
      css = script.replace(/\.\w+$/, '.css');
      if (folder.has(css) && !compiled.inputs.includes(css)) css = css.replace(/css$/, 'imports.css');
      files.set(css, new Uint8Array(compiled.css));
    }
    outputs.set(source, { script, css });
    return { script, css };
  }

  async function addPage(page: string): Promise<void> {
    const html = read(page).toString();
    let rewritten = '';
    let position = 0;
    for (const { 0: tag, 1: double, 2: single, 3: bare, index } of html.matchAll(SCRIPT_TAG)) {
      const url = (double ?? single ?? bare)?.split(/[?#]/)[0];
      const base = url?.startsWith('/') ? '.' : posix.dirname(page);
      const source = url && findSourceFile(folder, posix.join(base, url));
      if (!source) continue;
      const { script, css } = await addScript(source, /\stype\s*=\s*["']?module/i.test(tag) ? 'esm' : 'iife');
      const fromPage = (path: string) => posix.relative(`/${posix.dirname(page)}`, `/${path}`);
      const href = css && encodeURI(fromPage(css));
      rewritten += html.slice(position, index);
      if (href && !html.includes(href)) rewritten += `<link rel="stylesheet" href="${href}">`;
      rewritten += script === source ? tag : tag.replace(url, () => encodeURI(fromPage(script)));
      position = index + tag.length;
    }
    if (position > 0) files.set(page, Buffer.from(rewritten + html.slice(position)));
  }

  /** The validator finds `widget.css` by itself only while the manifest lists no stylesheet. */
  function findDefaultCss(): string[] {
    const path = [`${dirName(String(manifest.entry))}widget.css`, 'widget.css'].find(folder.has);
    return path && !compiledIn.has(path) ? [path] : [];
  }

  const imported: string[] = [];
  for (const holder of findEntryHolders(manifest)) {
    // A missing entry is left for the validator to report.
    const source = findSourceFile(folder, posix.normalize(holder.entry));
    if (!source) continue;
    if (/\.html?$/.test(source)) {
      await addPage(source);
      continue;
    }
    const { script, css } = await addScript(source, 'iife');
    holder.entry = script;
    if (css) imported.push(css);
  }
  const declared = manifest.css ?? findDefaultCss();
  if (imported.length > 0 && Array.isArray(declared)) manifest.css = [...new Set([...declared, ...imported])];

  files.set('manifest.json', Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`));
  // A published version is distinguished from a changed one by its inputs, and the manifest is one of them.
  for (const name of MANIFEST_NAMES.filter(folder.has)) read(name);
  // An imported image or data file may also be asked for by its path, so only code is left out.
  const isCompiledAway = (path: string) =>
    NEEDS_COMPILING.test(path) || (compiledIn.has(path) && /\.[mc]?js$/.test(path));
  const rest = folder.paths.filter((path) => !isCompiledAway(path) && !MANIFEST_NAMES.includes(path));
  return { files: addPacked(files, rest, read), inputs, sourceMaps };
}
