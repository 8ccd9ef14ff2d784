import { LIMITS } from '../bundle/limits.ts';
import { DeskshopError } from '../common/errors.ts';
import { decodeAs } from '../common/text.ts';

/**
 * One entry as the archive records it. Zip libraries clean and merge names, but we must check them unchanged.
 */
export interface ZipEntry {
  rawName: Uint8Array;
  /** Absent if the name is not valid UTF-8. */
  name?: string;
  /** False if the archive does not say that the name is UTF-8. */
  isUnicode: boolean;
  isFolder: boolean;
  isLink: boolean;
  encrypted: boolean;
  method: number;
  crc: number;
  size: number;
  compressed: Uint8Array;
}

export const SIGNATURES = { local: 0x04034b50, central: 0x02014b50, end: 0x06054b50, end64: 0x06064b50 };
/** The size of each record, without the names, extra fields and comments that follow it. */
export const RECORD_BYTES = { local: 30, central: 46, end: 22 };
export const STORED = 0;
export const DEFLATED = 8;
const UTF8_FLAG = 0x800;
const ZIP64_LOCATOR = 0x07064b50;
const ZIP64_PLACEHOLDER = 0xffffffff;

const OTHER_FILE_KINDS: [RegExp, string][] = [
  [/^\W*<(!doctype|html|head|\?xml)/i, 'a web page, which a failed download often leaves behind'],
  [/^Rar!/, 'a RAR archive'],
  [/^7z¼/, 'a 7z archive'],
  [/^.\u008b/, 'a gzip or tar.gz archive'],
  [/^[\s\S]{257}ustar/, 'a tar archive'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer'],
  [/^\W*\{/, 'a lone JSON file'],
];

export function corruptArchiveError(problem: string): DeskshopError {
  return new DeskshopError('corrupt_archive', `The zip is damaged: ${problem}. Download or zip it again.`);
}

function notAZipError(bytes: Uint8Array): DeskshopError {
  const start = String.fromCharCode(...bytes.subarray(0, 300));
  if (start.startsWith('PK')) return corruptArchiveError('it is cut short');
  const kind = bytes.length === 0 ? 'empty' : OTHER_FILE_KINDS.find(([pattern]) => pattern.test(start))?.[1];
  const message = `This file is not a zip${kind ? `: it is ${kind}` : ''}. A bundle is a zip of its folder.`;
  return new DeskshopError('invalid_zip', message);
}

function findBackwards(
  view: DataView,
  signature: number,
  from: number,
  maxDistance: number,
): number | undefined {
  for (let position = from; position >= Math.max(0, from - maxDistance); position--) {
    if (view.getUint32(position, true) === signature) return position;
  }
  return undefined;
}

const readUint64 = (view: DataView, position: number): number => Number(view.getBigUint64(position, true));

/** `shift` is the length of whatever was put in front of the archive. */
function locateDirectory(view: DataView, end: number): { start: number; end: number; shift: number } {
  const isZip64 = end >= 20 && view.getUint32(end - 20, true) === ZIP64_LOCATOR;
  const end64 = isZip64 ? findBackwards(view, SIGNATURES.end64, end - 76, 0xffff) : undefined;
  const [disk, size, offset] =
    end64 === undefined
      ? [view.getUint16(end + 4, true), view.getUint32(end + 12, true), view.getUint32(end + 16, true)]
      : [view.getUint32(end64 + 16, true), readUint64(view, end64 + 40), readUint64(view, end64 + 48)];
  if (disk !== 0)
    throw new DeskshopError('invalid_zip', 'This is one part of a split zip. Zip it as one file.');
  const start = (end64 ?? end) - size;
  return { start, end: end64 ?? end, shift: start - offset };
}

function findExtraField(view: DataView, id: number, from: number, to: number): [number, number] | undefined {
  for (let position = from; position + 4 <= to; position += 4 + view.getUint16(position + 2, true)) {
    if (view.getUint16(position, true) === id)
      return [position + 4, position + 4 + view.getUint16(position + 2, true)];
  }
  return undefined;
}

function readEntry(
  bytes: Uint8Array,
  view: DataView,
  position: number,
  shift: number,
): [ZipEntry, next: number] {
  const readUint16 = (offset: number): number => view.getUint16(position + offset, true);
  const readUint32 = (offset: number): number => view.getUint32(position + offset, true);
  if (readUint32(0) !== SIGNATURES.central) throw corruptArchiveError('its list of files cannot be read');
  const extraStart = position + RECORD_BYTES.central + readUint16(28);
  const extraEnd = extraStart + readUint16(30);

  let zip64Offset = findExtraField(view, 0x0001, extraStart, extraEnd)?.[0];
  const resolveZip64 = (value: number): number => {
    if (value !== ZIP64_PLACEHOLDER || zip64Offset === undefined) return value;
    zip64Offset += 8;
    return readUint64(view, zip64Offset - 8);
  };
  const size = resolveZip64(readUint32(24));
  const compressedSize = resolveZip64(readUint32(20));
  const local = resolveZip64(readUint32(42)) + shift;
  if (view.getUint32(local, true) !== SIGNATURES.local)
    throw corruptArchiveError("a file is not where the zip's directory says");
  const data =
    local + RECORD_BYTES.local + view.getUint16(local + 26, true) + view.getUint16(local + 28, true);
  if (data + compressedSize > bytes.length) throw corruptArchiveError('it is cut short');

  const rawName = bytes.subarray(position + RECORD_BYTES.central, extraStart);
  const unicodeName = findExtraField(view, 0x7075, extraStart, extraEnd);
  const entry: ZipEntry = {
    rawName,
    // Finder and Info-ZIP write UTF-8 without setting the flag that says so.
    name: decodeAs(unicodeName ? bytes.subarray(unicodeName[0] + 5, unicodeName[1]) : rawName, 'utf-8'),
    isUnicode: unicodeName !== undefined || (readUint16(8) & UTF8_FLAG) !== 0,
    isFolder:
      size === 0 && (rawName.at(-1) === 0x2f || rawName.at(-1) === 0x5c || (readUint32(38) & 0x10) !== 0),
    isLink: readUint16(40) >> 12 === 0o12,
    encrypted: (readUint16(8) & 1) !== 0,
    method: readUint16(10),
    crc: readUint32(16),
    size,
    compressed: bytes.subarray(data, data + compressedSize),
  };
  return [entry, extraEnd + readUint16(32)];
}

/** Lists a zip's entries, and inflates nothing. */
export function listZip(bytes: Uint8Array): ZipEntry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = findBackwards(view, SIGNATURES.end, bytes.length - RECORD_BYTES.end, 0xffff);
  if (end === undefined) throw notAZipError(bytes);
  try {
    const directory = locateDirectory(view, end);
    const entries: ZipEntry[] = [];
    for (let position = directory.start; position < directory.end; ) {
      const [entry, next] = readEntry(bytes, view, position, directory.shift);
      if (entries.push(entry) > LIMITS.archiveEntries) {
        const message = `The zip has over ${LIMITS.archiveEntries} entries. A bundle may hold ${LIMITS.files} files.`;
        throw new DeskshopError('too_many_files', message);
      }
      position = next;
    }
    return entries;
  } catch (error) {
    throw error instanceof RangeError ? corruptArchiveError('its list of files points outside it') : error;
  }
}
