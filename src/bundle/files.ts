import { bytesEqual } from '../common/bytes.ts';
import { DeskshopError, type Notice } from '../common/errors.ts';
import { decodeText, decodeUtf8, toUtf8 } from '../common/text.ts';
import type { Files } from './bundle.ts';
import { getServerScriptWarnings, isJunkFile, isServerScript } from './junk-files.ts';
import { LIMITS, MIB } from './limits.ts';
import { escapesBundle, normalizePath } from './paths.ts';

export interface ReadFiles {
  files: Files;
  warnings: Notice[];
}

export function isText(path: string): boolean {
  return /\.([cm]?[jt]sx?|css|html?|json|svg|ya?ml|txt|csv)$/i.test(path);
}

/** Returns the key in `Files` for a file name. Throws if the name could lead anywhere but into the bundle. */
export function toSafePath(name: string): string {
  const path = normalizePath(name);
  const shown = name.slice(0, 200).replace(/\p{Cc}/gu, '?');
  if (/^[\\/]/.test(name) || escapesBundle(name) || escapesBundle(path)) {
    const message = `"${shown}" points outside the bundle. Zip the files from inside their folder.`;
    throw new DeskshopError('path_traversal', message);
  }
  if (path === '' || path.length > LIMITS.pathLength || (/\p{Cc}/u.test(path) && !isJunkFile(path))) {
    throw new DeskshopError('path_traversal', `"${shown}" is not a usable file name. Rename the file.`);
  }
  return path;
}

/** Returns an error if the files are too many or too large. */
export function findLimitError(files: { path: string; size: number }[]): DeskshopError | undefined {
  if (files.length > LIMITS.files) {
    const message = `The bundle has ${files.length} files, and may have ${LIMITS.files}. Leave some out.`;
    return new DeskshopError('too_many_files', message);
  }
  const total = files.reduce((sum, { size }) => sum + size, 0);
  if (total <= LIMITS.unpackedBytes) return undefined;
  const largest = files.reduce((a, b) => (b.size > a.size ? b : a));
  const sizes = `${(total / MIB).toFixed(1)} MiB, and may hold ${LIMITS.unpackedBytes / MIB} MiB`;
  return new DeskshopError(
    'too_large',
    `The bundle unpacks to ${sizes}. Its largest file is ${largest.path}.`,
  );
}

/** Archivers that append may hold a file twice, which is harmless while both are the same. */
export function addFile(files: Files, path: string, bytes: Uint8Array<ArrayBuffer>): void {
  const other = files.get(path);
  if (other && !bytesEqual(other, bytes)) {
    const message = `Two different files are both named ${path}. Delete the old zip, and zip the folder again.`;
    throw new DeskshopError('duplicate_entry', message);
  }
  files.set(path, bytes);
}

function convertToUtf8(
  path: string,
  bytes: Uint8Array<ArrayBuffer>,
  warnings: Notice[],
): Uint8Array<ArrayBuffer> {
  const decoded = decodeText(bytes);
  if (!decoded || decoded.guessed) {
    const outcome = decoded ? 'It was read as Windows-1252' : 'Its non-ASCII characters will look wrong';
    warnings.push({ code: 'text_encoding', message: `${path} is not UTF-8. ${outcome}. Save it as UTF-8.` });
  }
  const isClean = decoded?.encoding === 'utf-8' && !(bytes[0] === 0xef && bytes[1] === 0xbb);
  return !decoded || isClean ? bytes : toUtf8(decoded);
}

/** Turns any files into a bundle's files: safe, sorted names, no junk, UTF-8 text, and within the limits. */
export function normalizeFiles(input: Files): ReadFiles {
  const named = [...input].map(([name, bytes]) => ({ path: toSafePath(name), bytes, size: bytes.length }));
  const wanted = named.filter(({ path }) => !isJunkFile(path)).sort((a, b) => (a.path < b.path ? -1 : 1));
  const warnings = getServerScriptWarnings(wanted.map(({ path }) => path));
  const files: Files = new Map();
  for (const { path, bytes } of wanted.filter(({ path }) => !isServerScript(path))) {
    addFile(files, path, isText(path) ? convertToUtf8(path, bytes, warnings) : bytes);
    if (bytes.length < 200 && decodeUtf8(bytes).startsWith('version https://git-lfs')) {
      const message = `${path} is a Git LFS pointer, not the file itself. Run git lfs pull, and zip again.`;
      warnings.push({ code: 'lfs_pointer', message });
    }
  }
  const overLimit = findLimitError([...files].map(([path, bytes]) => ({ path, size: bytes.length })));
  if (overLimit) throw overLimit;
  return { files, warnings };
}
