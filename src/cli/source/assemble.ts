import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Files } from '../../bundle/bundle.ts';
import { dirName, isPagePath } from '../../bundle/paths.ts';
import type { Fields } from '../../formats/manifest-file.ts';
import { compileScript } from './compile.ts';
import type { SourceFolder } from './folder.ts';
import type { Build, BuildOptions, Script } from './job.ts';
import { completeManifest, findEntryHolders, MANIFEST_NAMES } from './manifest.ts';
import { addPacked } from './packed.ts';
import { type AddScript, compilePage, type PageRole } from './page.ts';
import { findSourceFile, getBundlePath, getOutputPath, NEEDS_COMPILING } from './paths.ts';
import { readPortably } from './portable.ts';
import { findPrebuiltFolder, movePublicFiles, PROJECT_SOURCE, selectLoadedSources } from './prebuilt.ts';
import { findReferenced } from './references.ts';
import { readSharedFile } from './shared-code.ts';

export interface Assembly {
  files: Files;
  /** Every source file that was read for them. */
  inputs: Files;
  /** By the path of the compiled script. */
  sourceMaps: Map<string, Uint8Array>;
}

/** Turns a source folder in the `.wp` format into the files of its bundle. */
export async function assemble(
  folder: SourceFolder,
  declaredFields: Fields,
  options: BuildOptions,
): Promise<Assembly> {
  const manifest = completeManifest(folder, declaredFields);
  const prebuilt = findPrebuiltFolder(folder, manifest);
  const isPrebuilt = (path: string) => prebuilt !== undefined && path.startsWith(prebuilt);
  const inputs = new Map<string, Buffer<ArrayBuffer>>();
  const files: Files = new Map();
  const sourceMaps = new Map<string, Uint8Array>();
  const compiledIn = new Set<string>();
  const outputs = new Map<string, { path: string; css?: string }>();
  const pages = new Set<string>();
  const build: Build = { ...options, folder, read };
  const isProjectSource = (path: string) =>
    prebuilt !== undefined && folder.has('package.json') && PROJECT_SOURCE.test(path);

  function read(path: string): Buffer<ArrayBuffer> {
    const shared = readSharedFile(folder, path);
    if (options.local && !shared && !folder.has(path)) return readFileSync(join(folder.root, path));
    const keepsLineEnds = options.local && isPrebuilt(path);
    const bytes =
      inputs.get(path) ?? shared ?? (keepsLineEnds ? folder.read(path) : readPortably(folder, path));
    inputs.set(path, bytes);
    return bytes;
  }

  const addScript: AddScript = async (script) => {
    const known = outputs.get(script.source);
    if (known) return known;
    const compiled = await compileScript(build, script, read(script.source));
    const path = getOutputPath(folder, script.source);
    for (const input of compiled.inputs) compiledIn.add(input);
    files.set(path, new Uint8Array(compiled.code));
    if (compiled.sourceMap) sourceMaps.set(path, compiled.sourceMap);
    let css: string | undefined;
    if (compiled.css) {
      css = path.replace(/\.\w+$/, '.css');
      if (folder.has(css) && !compiled.inputs.includes(css)) css = css.replace(/css$/, 'imports.css');
      files.set(css, new Uint8Array(compiled.css));
    }
    outputs.set(script.source, { path, css });
    for (const target of compiled.named) {
      if (typeof target !== 'string') await addScript(target);
      else if (!folder.has(target)) files.set(getBundlePath(folder, target), read(target));
    }
    return { path, css };
  };

  async function addPage(page: string, role: PageRole): Promise<void> {
    pages.add(page);
    const html = await compilePage(build, page, { role, isApp: manifest.type === 'app' }, addScript);
    if (html !== undefined) files.set(page, Buffer.from(html));
  }

  /** The validator finds `widget.css` by itself only while the manifest lists no stylesheet. */
  function findDefaultCss(): string[] {
    const path = [`${dirName(String(manifest.entry))}widget.css`, 'widget.css'].find(folder.has);
    return path && !compiledIn.has(path) ? [path] : [];
  }

  /** Returns the compiled files, with those of the folder that go beside them. */
  function collectFiles(): Files {
    const rest = folder.paths.filter(
      (path) =>
        ((isPrebuilt(path) && !compiledIn.has(path)) || !NEEDS_COMPILING.test(path)) &&
        !MANIFEST_NAMES.includes(path),
    );
    const all = addPacked(
      new Map(files),
      folder,
      rest.filter((path) => !isProjectSource(path)),
      read,
    );
    if (prebuilt) {
      const sources = addPacked(
        new Map(),
        folder,
        rest.filter((path) => isProjectSource(path) && !files.has(path)),
        read,
      );
      for (const [path, bytes] of selectLoadedSources(all, sources, prebuilt)) all.set(path, bytes);
    }
    // An imported image or data file may also be asked for by its path, so only code is left out, and only
    // if no page or uncompiled script loads it too.
    const isCode = (path: string) => /\.[mc]?js$/.test(path);
    const joined = [...compiledIn].filter((path) => isCode(path) && !files.has(path) && !isPrebuilt(path));
    if (joined.length === 0) return all;
    const uncompiled = new Map(
      [...all].filter(([path]) => isPagePath(path) || (isCode(path) && !files.has(path))),
    );
    const loaded = findReferenced(
      uncompiled,
      [...uncompiled.keys()].filter((path) => !joined.includes(path)),
    );
    return new Map([...all].filter(([path]) => !joined.includes(path) || loaded.has(path)));
  }

  const imported: string[] = [];
  for (const holder of findEntryHolders(manifest)) {
    // A missing entry is left for the validator to report.
    const source = findSourceFile(folder, posix.normalize(holder.entry));
    if (!source) continue;
    if (isPagePath(source)) {
      await addPage(source, isPrebuilt(source) ? 'prebuilt' : 'entry');
      continue;
    }
    const { path, css } = await addScript(describeEntry(source, manifest));
    holder.entry = path;
    if (css) imported.push(css);
  }
  const declared = manifest.css ?? findDefaultCss();
  if (imported.length > 0 && Array.isArray(declared)) manifest.css = [...new Set([...declared, ...imported])];

  files.set('manifest.json', Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`));
  // A published version is distinguished from a changed one by its inputs, and the manifest is one of them.
  for (const name of MANIFEST_NAMES.filter(folder.has)) read(name);

  const isUncompiledPage = (path: string) =>
    isPagePath(path) && folder.has(path) && !pages.has(path) && !compiledIn.has(path) && !isPrebuilt(path);
  // Each page that is linked to has its scripts compiled too, and those may link to more pages.
  for (;;) {
    const all = collectFiles();
    const hasPages = [...all.keys()].some(isUncompiledPage);
    const linked = hasPages ? [...findReferenced(all, ['manifest.json'])].filter(isUncompiledPage) : [];
    if (linked.length === 0) {
      return { files: prebuilt ? all : movePublicFiles(folder, all), inputs, sourceMaps };
    }
    for (const page of linked) await addPage(page, 'linked');
  }
}

function describeEntry(source: string, { type, slug }: Fields): Script {
  const registration =
    type === 'widget' || type === 'scene' ? ({ type, slug: String(slug) } as const) : undefined;
  return { source, format: 'iife', canBeModule: type === 'widget', registration };
}
