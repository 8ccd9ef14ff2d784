import { DeskshopError } from '../common/errors.ts';
import { DEFLATED, damaged, STORED, type ZipEntry } from './zip-directory.ts';
import { crc32, inflate } from './zlib.ts';

const METHOD_NAMES: Record<number, string> = {
  6: 'Implode',
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'Zstandard',
  95: 'XZ',
  98: 'PPMd',
};

export function checkReadable({ encrypted, method }: ZipEntry, path: string): void {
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

/** An entry's checked bytes. It stops as soon as they pass the size that the entry declares. */
export function contentOf(
  { method, compressed, size, crc }: ZipEntry,
  path: string,
): Uint8Array<ArrayBuffer> {
  if (size === 0 && crc === 0) return new Uint8Array();
  const bytes = method === STORED ? new Uint8Array(compressed) : inflate(compressed, size);
  if (bytes === 'too large') throw damaged(`${path} is larger than the zip says`);
  if (bytes === 'garbled') throw damaged(`${path} cannot be unpacked`);
  if (bytes.length !== size || crc32(bytes) !== crc) throw damaged(`${path} fails its checksum`);
  return bytes;
}
