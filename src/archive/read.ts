import type { Files } from '../bundle/bundle.ts';
import { addFile, findLimitError, isText, type ReadFiles, toSafePath } from '../bundle/files.ts';
import { getServerScriptWarnings, isJunkFile, isServerScript } from '../bundle/junk-files.ts';
import { LIMITS, MIB } from '../bundle/limits.ts';
import { baseName, summarizeNames } from '../bundle/paths.ts';
import { DeskshopError, type Notice } from '../common/errors.ts';
import { decodeText } from '../common/text.ts';
import { DEFAULT_CODE_PAGE, decodeName, detectCodePage } from './code-pages.ts';
import { assertNoOverlap, assertReadable, unpackEntry } from './unpack.ts';
import { listZip, type ZipEntry } from './zip-directory.ts';

type NamedEntry = ZipEntry & { path: string };
type UnpackedEntry = NamedEntry & { bytes: Uint8Array<ArrayBuffer> };

function hasAmbiguousName({ name, isUnicode }: ZipEntry): boolean {
  return name === undefined || (!isUnicode && /\P{ASCII}/u.test(name));
}

function decodePath(entry: ZipEntry, codePage?: string): string {
  const decoded = codePage && hasAmbiguousName(entry) ? decodeName(entry.rawName, codePage) : undefined;
  return toSafePath(decoded ?? entry.name ?? decodeName(entry.rawName, DEFAULT_CODE_PAGE) ?? '');
}

/** A zipped project often includes node_modules, which is left out only if the bundle is invalid with it. */
function dropNodeModulesIfOversized(entries: NamedEntry[], warnings: Notice[]): NamedEntry[] {
  const own = entries.filter(({ path }) => !/(^|\/)node_modules\//.test(path));
  const fits = !findLimitError(entries) && !entries.some(({ isLink }) => isLink);
  if (fits || own.length === entries.length) return entries;
  warnings.push({ code: 'left_out', message: 'Left out node_modules, which does not fit in a bundle.' });
  return own;
}

function toFiles(entries: UnpackedEntry[], warnings: Notice[]): Files {
  const legacy = entries.filter(hasAmbiguousName);
  const texts = legacy.length > 0 ? entries.filter(({ path }) => isText(path)) : [];
  const codePage = detectCodePage(
    legacy.map(({ rawName }) => rawName),
    texts.map(({ bytes }) => decodeText(bytes)?.text ?? ''),
  );
  const undecoded = codePage ? [] : legacy.filter(({ name }) => name === undefined);
  const guessedNames = undecoded.map(({ path }) => baseName(path)).filter((name) => /\P{ASCII}/u.test(name));
  if (guessedNames.length > 0) {
    const message = `The zip does not say how its file names are encoded, so ${summarizeNames(guessedNames)} may be misspelled. Zip it with UTF-8 names, or run deskshop pack.`;
    warnings.push({ code: 'name_encoding', message });
  }
  const files: Files = new Map();
  for (const entry of entries) addFile(files, decodePath(entry, codePage), entry.bytes);
  return files;
}

/** Throws for a file that is too large to be a bundle, so that it need not be loaded into memory. */
export function assertArchiveSize(size: number): void {
  if (size <= LIMITS.archiveBytes) return;
  const message = `The file is ${Math.ceil(size / MIB)} MiB. A bundle may unpack to ${LIMITS.unpackedBytes / MIB} MiB.`;
  throw new DeskshopError('too_large', message);
}

/** Unpacks a zip, without its junk files. Names and declared sizes are checked before anything inflates. */
export async function readArchive(bytes: Uint8Array): Promise<ReadFiles> {
  assertArchiveSize(bytes.length);
  const listed = listZip(bytes)
    .filter(({ isFolder }) => !isFolder)
    .map((entry): NamedEntry => ({ ...entry, path: decodePath(entry) }))
    .filter(({ path }) => !isJunkFile(path));
  const warnings: Notice[] = [];
  const own = dropNodeModulesIfOversized(listed, warnings);
  warnings.push(...getServerScriptWarnings(own.map(({ path }) => path)));
  const wanted = own.filter(({ path }) => !isServerScript(path));

  for (const entry of wanted) {
    if (entry.isLink) {
      const message = `${entry.path} is a symbolic link. Put the file itself in its place.`;
      throw new DeskshopError('symlink_in_archive', message);
    }
    assertReadable(entry, entry.path);
  }
  const overLimit = findLimitError(wanted);
  if (overLimit) throw overLimit;
  assertNoOverlap(wanted, bytes);

  const unpacked: UnpackedEntry[] = [];
  for (const entry of wanted) unpacked.push({ ...entry, bytes: await unpackEntry(entry, entry.path) });
  return { files: toFiles(unpacked, warnings), warnings };
}
