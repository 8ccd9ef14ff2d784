import JSZip from 'jszip';
import { getTotalLength } from '../common/bytes.ts';
import { DeskshopError } from '../common/errors.ts';
import { ISOLATED_DATA_OFFSET, ISOLATED_NAME, isolateEntry } from './isolate-entry.ts';
import { corruptArchiveError, DEFLATED, STORED, type ZipEntry } from './zip-directory.ts';

/** JSZip documents this method of a file, but its types leave it out. */
interface Streamable {
  internalStream(type: 'uint8array'): JSZip.JSZipStreamHelper<Uint8Array>;
}

const EMPTY_FINAL_BLOCK = Uint8Array.of(0x03, 0x00);

const METHOD_NAMES: Record<number, string> = {
  6: 'Implode',
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'Zstandard',
  95: 'XZ',
  98: 'PPMd',
};

export function assertReadable({ encrypted, method }: ZipEntry, path: string): void {
  if (encrypted) {
    throw new DeskshopError(
      'encrypted_archive',
      `${path} is encrypted. Zip the folder again without a password.`,
    );
  }
  if (method !== STORED && method !== DEFLATED) {
    const name = METHOD_NAMES[method] ?? `method ${method}`;
    throw new DeskshopError(
      'unsupported_compression',
      `${path} is compressed with ${name}. Zip the folder again with Deflate, or run deskshop pack on it.`,
    );
  }
}

/** Entries that share their data would let a small zip cost any amount of work. */
export function assertNoOverlap(entries: ZipEntry[], archive: Uint8Array): void {
  if (getTotalLength(entries.map(({ compressed }) => compressed)) > archive.length) {
    throw corruptArchiveError('its files overlap');
  }
}

/**
 * Returns an entry's content, checked against its declared size and checksum. `path` names it in errors.
 * It never holds more than the declared size, so a caller can enforce its limits on declared sizes alone.
 */
export async function unpackEntry(entry: ZipEntry, path: string): Promise<Uint8Array<ArrayBuffer>> {
  const { method, compressed, size, crc } = entry;
  if (size === 0 && crc === 0) return new Uint8Array();
  const chunks = method === STORED ? [compressed] : await inflate(entry, path);

  // JSZip verifies checksums only while it loads a zip, and would inflate without a limit to do so.
  // It therefore gets the content that is already inflated, as an uncompressed entry.
  const stored = isolateEntry({ method: STORED, size, crc }, chunks);
  try {
    await JSZip.loadAsync(stored, { checkCRC32: true });
  } catch {
    throw corruptArchiveError(`${path} fails its checksum`);
  }
  return stored.subarray(ISOLATED_DATA_OFFSET, ISOLATED_DATA_OFFSET + size);
}

/** Counts the bytes as they inflate, and stops once they exceed the declared size. */
async function inflate({ method, compressed, size, crc }: ZipEntry, path: string): Promise<Uint8Array[]> {
  // JSZip withholds the end of a stream that has no final block, and ignores whatever follows one.
  const data = [compressed, EMPTY_FINAL_BLOCK];
  // JSZip would skip an entry that is declared empty, whatever it holds.
  const zip = await JSZip.loadAsync(isolateEntry({ method, size: Math.max(size, 1), crc }, data));
  const stream = (zip.file(ISOLATED_NAME) as unknown as Streamable).internalStream('uint8array');
  return new Promise((resolve, reject) => {
    const chunks: Uint8Array[] = [];
    let inflatedBytes = 0;
    stream.on('data', (chunk) => {
      inflatedBytes += chunk.length;
      if (inflatedBytes <= size) {
        chunks.push(chunk);
      } else {
        stream.pause();
        reject(corruptArchiveError(`${path} is larger than the zip says`));
      }
    });
    stream.on('error', () => reject(corruptArchiveError(`${path} cannot be unpacked`)));
    stream.on('end', () => resolve(chunks));
    stream.resume();
  });
}
