import { LIMITS } from '../bundle/limits.ts';
import { DeskshopError } from '../common/errors.ts';
import { decodeAs } from '../common/text.ts';

/** One entry as the archive records it. Zip libraries clean and merge names, which must be judged as they are. */
export interface ZipEntry {
  rawName: Uint8Array;
  /** Absent if it is not valid UTF-8. */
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
const IN_ZIP64 = 0xffffffff;

const OTHER_KINDS: [RegExp, string][] = [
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

function notAZip(bytes: Uint8Array): DeskshopError {
  const start = String.fromCharCode(...bytes.subarray(0, 300));
  if (start.startsWith('PK')) return corruptArchiveError('it is cut short');
  const kind = bytes.length === 0 ? 'empty' : OTHER_KINDS.find(([pattern]) => pattern.test(start))?.[1];
  const message = `This file is not a zip${kind ? `: it is ${kind}` : ''}. A bundle is a zip of its folder.`;
  return new DeskshopError('invalid_zip', message);
}

function findBackwards(view: DataView, signature: number, from: number, reach: number): number | undefined {
  for (let at = from; at >= Math.max(0, from - reach); at--) {
    if (view.getUint32(at, true) === signature) return at;
  }
  return undefined;
}

const uint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

/** `shift` is the length of whatever was put in front of the archive. */
function locateDirectory(view: DataView, end: number): { start: number; end: number; shift: number } {
  const isZip64 = end >= 20 && view.getUint32(end - 20, true) === ZIP64_LOCATOR;
  const end64 = isZip64 ? findBackwards(view, SIGNATURES.end64, end - 76, 0xffff) : undefined;
  const [disk, size, offset] =
    end64 === undefined
      ? [view.getUint16(end + 4, true), view.getUint32(end + 12, true), view.getUint32(end + 16, true)]
      : [view.getUint32(end64 + 16, true), uint64(view, end64 + 40), uint64(view, end64 + 48)];
  if (disk !== 0)
    throw new DeskshopError('invalid_zip', 'This is one part of a split zip. Zip it as one file.');
  const start = (end64 ?? end) - size;
  return { start, end: end64 ?? end, shift: start - offset };
}

function extraField(view: DataView, id: number, from: number, to: number): [number, number] | undefined {
  for (let at = from; at + 4 <= to; at += 4 + view.getUint16(at + 2, true)) {
    if (view.getUint16(at, true) === id) return [at + 4, at + 4 + view.getUint16(at + 2, true)];
  }
  return undefined;
}

function entryAt(bytes: Uint8Array, view: DataView, at: number, shift: number): [ZipEntry, next: number] {
  const short = (offset: number): number => view.getUint16(at + offset, true);
  const long = (offset: number): number => view.getUint32(at + offset, true);
  if (long(0) !== SIGNATURES.central) throw corruptArchiveError('its list of files cannot be read');
  const extraStart = at + RECORD_BYTES.central + short(28);
  const extraEnd = extraStart + short(30);

  let wide = extraField(view, 0x0001, extraStart, extraEnd)?.[0];
  const widened = (value: number): number => {
    if (value !== IN_ZIP64 || wide === undefined) return value;
    wide += 8;
    return uint64(view, wide - 8);
  };
  const size = widened(long(24));
  const compressedSize = widened(long(20));
  const local = widened(long(42)) + shift;
  if (view.getUint32(local, true) !== SIGNATURES.local)
    throw corruptArchiveError('a file is not where its list says');
  const data =
    local + RECORD_BYTES.local + view.getUint16(local + 26, true) + view.getUint16(local + 28, true);
  if (data + compressedSize > bytes.length) throw corruptArchiveError('it is cut short');

  const rawName = bytes.subarray(at + RECORD_BYTES.central, extraStart);
  const unicodeName = extraField(view, 0x7075, extraStart, extraEnd);
  const entry: ZipEntry = {
    rawName,
    // Finder and Info-ZIP write UTF-8 without setting the flag that says so.
    name: decodeAs(unicodeName ? bytes.subarray(unicodeName[0] + 5, unicodeName[1]) : rawName, 'utf-8'),
    isUnicode: unicodeName !== undefined || (short(8) & UTF8_FLAG) !== 0,
    isFolder: size === 0 && (rawName.at(-1) === 0x2f || rawName.at(-1) === 0x5c || (long(38) & 0x10) !== 0),
    isLink: short(40) >> 12 === 0o12,
    encrypted: (short(8) & 1) !== 0,
    method: short(10),
    crc: long(16),
    size,
    compressed: bytes.subarray(data, data + compressedSize),
  };
  return [entry, extraEnd + short(32)];
}

/** Lists a zip's entries, and inflates nothing. */
export function listZip(bytes: Uint8Array): ZipEntry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = findBackwards(view, SIGNATURES.end, bytes.length - RECORD_BYTES.end, 0xffff);
  if (end === undefined) throw notAZip(bytes);
  try {
    const directory = locateDirectory(view, end);
    const entries: ZipEntry[] = [];
    for (let at = directory.start; at < directory.end; ) {
      const [entry, next] = entryAt(bytes, view, at, directory.shift);
      if (entries.push(entry) > LIMITS.archiveEntries) {
        const message = `The zip has over ${LIMITS.archiveEntries} entries. A bundle may hold ${LIMITS.files} files.`;
        throw new DeskshopError('too_many_files', message);
      }
      at = next;
    }
    return entries;
  } catch (error) {
    throw error instanceof RangeError ? corruptArchiveError('its list of files points outside it') : error;
  }
}
