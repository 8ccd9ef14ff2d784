import JSZip from 'jszip';
import { DeskshopError } from './errors.ts';
import { damaged, SIGNATURES, type ZipEntry } from './zip-directory.ts';

const STORED = 0;
const DEFLATED = 8;
const METHOD_NAMES: Record<number, string> = {
  6: 'Implode',
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'Zstandard',
  95: 'XZ',
  98: 'PPMd',
};

/** Node has native code for both jobs, which builds a catalog in half the time. A browser has none. */
const zlib = globalThis.process?.getBuiltinModule?.('node:zlib');

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** JSZip has its own, but runs it only on whole archives, with no bound on what it inflates. */
function crc32(bytes: Uint8Array): number {
  if (zlib) return zlib.crc32(bytes);
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) {
    crc = (CRC_TABLE[(crc ^ (bytes[at] as number)) & 0xff] as number) ^ (crc >>> 8);
  }
  return ~crc >>> 0;
}

/** A plain zip of this entry alone, named `f`, so that no name or dialect of the original can mislead JSZip. */
function isolate({ compressed, size }: ZipEntry): Uint8Array {
  const central = 31 + compressed.length;
  const end = central + 47;
  const zip = new Uint8Array(end + 22);
  const view = new DataView(zip.buffer);
  const name = 'f'.charCodeAt(0);
  const fields: [at: number, value: number][] = [
    [0, SIGNATURES.local],
    [26, 1],
    [30, name],
    [central, SIGNATURES.central],
    [central + 10, DEFLATED],
    [central + 20, compressed.length],
    [central + 24, size],
    [central + 28, 1],
    [central + 46, name],
    [end, SIGNATURES.end],
    [end + 10, 1],
    [end + 12, end - central],
    [end + 16, central],
  ];
  for (const [at, value] of fields) view.setUint32(at, value, true);
  zip.set(compressed, 31);
  return zip;
}

interface Streaming {
  internalStream(type: 'uint8array'): JSZip.JSZipStreamHelper<Uint8Array>;
}

async function inflate(entry: ZipEntry, path: string): Promise<Uint8Array<ArrayBuffer>> {
  try {
    if (zlib) return new Uint8Array(zlib.inflateRawSync(entry.compressed, { maxOutputLength: entry.size }));
  } catch {
    // JSZip has the last word on a doubtful entry, so that Node and the browser judge it alike.
  }
  const zip = await JSZip.loadAsync(isolate(entry));
  const stream = (zip.file('f') as unknown as Streaming).internalStream('uint8array');
  const bytes = new Uint8Array(entry.size);
  let filled = 0;
  return new Promise((resolve, reject) => {
    stream
      .on('data', (chunk) => {
        filled += chunk.length;
        if (filled <= bytes.length) return bytes.set(chunk, filled - chunk.length);
        stream.pause();
        reject(damaged(`${path} is larger than the zip says`));
      })
      .on('error', () => reject(damaged(`${path} cannot be unpacked`)))
      .on('end', () => resolve(bytes))
      .resume();
  });
}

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
export async function contentOf(entry: ZipEntry, path: string): Promise<Uint8Array<ArrayBuffer>> {
  if (entry.size === 0 && entry.crc === 0) return new Uint8Array();
  const bytes = entry.method === STORED ? new Uint8Array(entry.compressed) : await inflate(entry, path);
  if (bytes.length !== entry.size || crc32(bytes) !== entry.crc) throw damaged(`${path} fails its checksum`);
  return bytes;
}
