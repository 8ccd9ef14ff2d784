import type { Files } from '../bundle/bundle.ts';
import { addFile, isText, limitError, type ReadFiles, safePath } from '../bundle/files.ts';
import { isJunkFile, isServerScript, serverScriptWarnings } from '../bundle/junk-files.ts';
import { LIMITS, MIB } from '../bundle/limits.ts';
import { baseName, summarizeNames } from '../bundle/paths.ts';
import { DeskshopError, type Notice } from '../common/errors.ts';
import { decodeText } from '../common/text.ts';
import { codePageOf, DEFAULT_CODE_PAGE, decodeName } from './code-pages.ts';
import { assertNoOverlap, assertReadable, unpackEntry } from './unpack.ts';
import { listZip, type ZipEntry } from './zip-directory.ts';

type Named = ZipEntry & { path: string };
type Unpacked = Named & { bytes: Uint8Array<ArrayBuffer> };

function isInDoubt({ name, isUnicode }: ZipEntry): boolean {
  return name === undefined || (!isUnicode && /\P{ASCII}/u.test(name));
}

function pathOf(entry: ZipEntry, codePage?: string): string {
  const told = codePage && isInDoubt(entry) ? decodeName(entry.rawName, codePage) : undefined;
  return safePath(told ?? entry.name ?? decodeName(entry.rawName, DEFAULT_CODE_PAGE) ?? '');
}

/** A zipped project often holds its tools. They go only if the bundle could not be read with them. */
function withoutBulkyPackages(entries: Named[], warnings: Notice[]): Named[] {
  const own = entries.filter(({ path }) => !/(^|\/)node_modules\//.test(path));
  const fits = !limitError(entries) && !entries.some(({ isLink }) => isLink);
  if (fits || own.length === entries.length) return entries;
  warnings.push({ code: 'left_out', message: 'Left out node_modules, which does not fit in a bundle.' });
  return own;
}

function nameFiles(entries: Unpacked[], warnings: Notice[]): Files {
  const legacy = entries.filter(isInDoubt);
  const texts = legacy.length > 0 ? entries.filter(({ path }) => isText(path)) : [];
  const codePage = codePageOf(
    legacy.map(({ rawName }) => rawName),
    texts.map(({ bytes }) => decodeText(bytes)?.text ?? ''),
  );
  const unread = codePage ? [] : legacy.filter(({ name }) => name === undefined);
  const doubtful = unread.map(({ path }) => baseName(path)).filter((name) => /\P{ASCII}/u.test(name));
  if (doubtful.length > 0) {
    const message = `The zip does not say how its file names are encoded, so ${summarizeNames(doubtful)} may be misspelled. Zip it with UTF-8 names, or run deskshop pack.`;
    warnings.push({ code: 'name_encoding', message });
  }
  const files: Files = new Map();
  for (const entry of entries) addFile(files, pathOf(entry, codePage), entry.bytes);
  return files;
}

/** Throws for a file that is not worth loading into memory. */
export function checkArchiveSize(size: number): void {
  if (size <= LIMITS.archiveBytes) return;
  const message = `The file is ${Math.ceil(size / MIB)} MiB. A bundle may unpack to ${LIMITS.unpackedBytes / MIB} MiB.`;
  throw new DeskshopError('too_large', message);
}

/** Unpacks a zip, without its litter. Names and declared sizes are judged before anything inflates. */
export async function readArchive(bytes: Uint8Array): Promise<ReadFiles> {
  checkArchiveSize(bytes.length);
  const listed = listZip(bytes)
    .filter(({ isFolder }) => !isFolder)
    .map((entry): Named => ({ ...entry, path: pathOf(entry) }))
    .filter(({ path }) => !isJunkFile(path));
  const warnings: Notice[] = [];
  const own = withoutBulkyPackages(listed, warnings);
  warnings.push(...serverScriptWarnings(own.map(({ path }) => path)));
  const wanted = own.filter(({ path }) => !isServerScript(path));

  for (const entry of wanted) {
    if (entry.isLink) {
      const message = `${entry.path} is a symbolic link. Put the file itself in its place.`;
      throw new DeskshopError('symlink_in_archive', message);
    }
    assertReadable(entry, entry.path);
  }
  const excess = limitError(wanted);
  if (excess) throw excess;
  assertNoOverlap(wanted, bytes);

  const unpacked: Unpacked[] = [];
  for (const entry of wanted) unpacked.push({ ...entry, bytes: await unpackEntry(entry, entry.path) });
  return { files: nameFiles(unpacked, warnings), warnings };
}
