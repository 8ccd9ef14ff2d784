import { readArchive } from '../archive/read.ts';
import type { Bundle, Files } from '../bundle/bundle.ts';
import { normalizeFiles } from '../bundle/files.ts';
import { baseName, dirName, summarizeNames } from '../bundle/paths.ts';
import { DeskshopError, type Notice } from '../common/errors.ts';
import type { FormatReader } from './format.ts';
import { FORMATS } from './list.ts';
import { readManifestBytes } from './manifest-file.ts';

const ARCHIVE_NAME = /\.(wp|zip)$/i;
const MAX_FOLDERS_TRIED = 50;

/** True for the name of a file that some format uses as its manifest. */
export function isManifestName(name: string): boolean {
  const withoutSuffix = name.toLowerCase().replace(/(\.\w+)\.(txt|json)$/, '$1');
  return Object.values(FORMATS).some(({ manifests }) =>
    manifests.some((each) => each === withoutSuffix || each === name.toLowerCase()),
  );
}

interface Match {
  format: string;
  reader: FormatReader;
  /** False if only the manifest's file name matches. Reading the manifest then reports what is wrong. */
  certain: boolean;
}

async function matchFormat(files: Files): Promise<Match | undefined> {
  let likely: Match | undefined;
  for (const [format, { manifests, loadReader }] of Object.entries(FORMATS)) {
    if (!manifests.some((name) => readManifestBytes(files, name))) continue;
    const { default: reader } = await loadReader();
    if (reader.detects(files)) return { format, reader, certain: true };
    likely ??= { format, reader, certain: false };
  }
  return likely;
}

/** Returns the format of a folder's files, by the manifest at their root. */
export async function detectFormat(files: Files): Promise<string | undefined> {
  return (await matchFormat(files))?.format;
}

function getFolderFiles(files: Files, folder: string): Files {
  const contents = [...files].filter(([path]) => path.startsWith(folder));
  return new Map(contents.map(([path, bytes]) => [path.slice(folder.length), bytes]));
}

const getDepth = (folder: string): number => folder.split('/').length;

/** Finds the bundle among the folders that archivers and code hosts wrap around it. */
async function locateBundle(files: Files): Promise<Match & { folder: string }> {
  const manifests = [...files.keys()].filter((path) => isManifestName(baseName(path)));
  const folders = [...new Set(manifests.map(dirName))].sort((a, b) => getDepth(a) - getDepth(b));
  const found: (Match & { folder: string })[] = [];
  for (const folder of folders.slice(0, MAX_FOLDERS_TRIED)) {
    if (found.some((outer) => folder.startsWith(outer.folder))) continue;
    const match = await matchFormat(getFolderFiles(files, folder));
    if (match) found.push({ ...match, folder });
  }
  const certain = found.filter((each) => each.certain);
  const [first, ...others] = certain.length > 0 ? certain : found;
  if (first && others.length === 0) return first;
  if (first) {
    const names = summarizeNames([first, ...others].map(({ folder }) => folder));
    throw new DeskshopError(
      'missing_manifest',
      `There is more than one bundle here: ${names}. Zip each by itself.`,
    );
  }
  const contents =
    files.size > 0 ? `There is only ${summarizeNames([...files.keys()])}` : 'There are no files at all';
  const hint = manifests.length > 0 ? 'Keep one manifest' : 'Zip the folder that holds the manifest';
  throw new DeskshopError('missing_manifest', `manifest.json is missing. ${contents}. ${hint}.`);
}

/** Validates the files of a bundle in any format. Reading a bundle's own `files` returns the same bundle. */
export async function readFiles(input: Files): Promise<Bundle> {
  const { files, warnings } = normalizeFiles(input);
  const { folder, reader } = await locateBundle(files);
  const outside = [...files.keys()].filter((path) => !path.startsWith(folder));
  if (outside.length > 0) {
    warnings.push({
      code: 'left_out',
      message: `Left out the files outside ${folder}: ${summarizeNames(outside)}.`,
    });
  }
  return withWarnings(warnings, await reader.read(getFolderFiles(files, folder)));
}

function withWarnings(warnings: Notice[], bundle: Bundle): Bundle {
  return { ...bundle, warnings: [...warnings, ...bundle.warnings] };
}

/** Mail programs and build servers put a zip around the zip. */
function findInnerArchive(files: Files): Uint8Array | undefined {
  if ([...files.keys()].some((path) => isManifestName(baseName(path)))) return undefined;
  const archives = [...files].filter(([path]) => ARCHIVE_NAME.test(path));
  return archives.length === 1 ? archives[0]?.[1] : undefined;
}

/**
 * Reads a zipped bundle in any format. For any input, it either returns a bundle or throws a `DeskshopError`.
 */
export async function readBundle(bytes: Uint8Array, fileName?: string): Promise<Bundle> {
  const outer = await readArchive(bytes).catch((error: unknown) => {
    const notAZip = error instanceof DeskshopError && error.code === 'invalid_zip';
    if (!notAZip || !fileName || ARCHIVE_NAME.test(fileName)) throw error;
    throw new DeskshopError('invalid_extension', `${fileName} is not a .wp or .zip file. ${error.message}`);
  });
  const inner = findInnerArchive(outer.files);
  const { files, warnings } = inner ? await readArchive(inner) : outer;
  return withWarnings(warnings, await readFiles(files));
}

/** Converts a source-only layout into a bundle's files. Any other folder is returned unchanged. */
export async function adaptSource(files: Files): Promise<Files> {
  if (await matchFormat(files)) return files;
  for (const format of Object.values(FORMATS)) {
    const adapted = await (await format.loadReader()).default.adapt?.(files);
    if (adapted) return adapted;
  }
  return files;
}
