import { deflateRaw } from 'pako/lib/deflate.js';
import { Inflate } from 'pako/lib/inflate.js';

/** Node's own code is several times faster. A browser has none that can be called at once. */
const native = globalThis.process?.getBuiltinModule?.('node:zlib');

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

export function crc32(bytes: Uint8Array): number {
  if (native) return native.crc32(bytes);
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) {
    crc = (CRC_TABLE[(crc ^ (bytes[at] as number)) & 0xff] as number) ^ (crc >>> 8);
  }
  return ~crc >>> 0;
}

/** Never native: what Node's zlib writes differs with its version and with the processor. */
export function deflate(bytes: Uint8Array): Uint8Array {
  // Setting up tables of full size takes longer than packing a small file does.
  const windowBits = Math.min(15, Math.max(12, Math.ceil(Math.log2(bytes.length)) + 1));
  return deflateRaw(bytes, { windowBits, memLevel: windowBits - 7 });
}

/** Stops as soon as the result passes `limit` bytes. */
export function inflate(bytes: Uint8Array, limit: number): Uint8Array<ArrayBuffer> | 'too large' | 'garbled' {
  try {
    // With one chunk for all of it, nothing is copied.
    const whole = native?.inflateRawSync(bytes, {
      maxOutputLength: limit,
      chunkSize: Math.max(limit + 1, 64),
    });
    if (whole) return new Uint8Array(whole.buffer, whole.byteOffset, whole.length);
  } catch {
    // pako has the last word on doubtful data, so that Node and the browser judge it alike.
  }
  const result = new Uint8Array(limit);
  let filled = 0;
  const inflater = new Inflate({ raw: true });
  inflater.onData = (chunk) => {
    // Past the limit this throws, which is the only way to stop pako.
    result.set(chunk, filled);
    filled += chunk.length;
  };
  try {
    return inflater.push(bytes, true) ? result.subarray(0, filled) : 'garbled';
  } catch {
    return 'too large';
  }
}
