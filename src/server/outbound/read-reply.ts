import { pipeline, Readable, type Transform } from 'node:stream';
import { constants, createBrotliDecompress, createInflateRaw, createUnzip } from 'node:zlib';
import { DeskshopError } from '../../common/errors.ts';
import { describeTooLarge } from '../../protocol/fetch-limits.ts';

export interface ReadOptions {
  maxBytes: number;
  /** Returns the start of a body that is too large, instead of refusing it. */
  truncates?: boolean;
}

/** Some servers leave out the end of a gzip stream, or send no body at all. Browsers accept both. */
const LENIENT_ZLIB = { finishFlush: constants.Z_SYNC_FLUSH };
const LENIENT_BROTLI = { finishFlush: constants.BROTLI_OPERATION_FLUSH };
const MAX_CODINGS = 3;

/** Reads and decompresses a body. Its size counts both before and after, so a small bomb is stopped too. */
export async function readReplyBody(
  body: Readable,
  encoding: string,
  host: string,
  { maxBytes, truncates }: ReadOptions,
): Promise<Buffer> {
  const tooLarge = new DeskshopError('too_large', describeTooLarge(host, maxBytes));
  async function read(stream: AsyncIterable<Buffer>): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let length = 0;
    for await (const chunk of stream) {
      chunks.push(chunk);
      length += chunk.length;
      if (length <= maxBytes) continue;
      if (truncates) break;
      throw tooLarge;
    }
    return Buffer.concat(chunks, Math.min(length, maxBytes));
  }
  let bytes = await read(body);
  // A proxy may compress a reply again. The codings are listed in the order in which they were applied.
  for (const coding of encoding.toLowerCase().split(',').reverse().slice(0, MAX_CODINGS)) {
    const decoder = createDecoder(coding.trim(), bytes);
    if (decoder) bytes = await read(pipeline(Readable.from([bytes]), decoder, () => {}));
  }
  return bytes;
}

/** An unknown encoding is usually a charset in the wrong header, so its body is taken as it is. */
function createDecoder(encoding: string, [firstByte = 0]: Buffer): Transform | undefined {
  if (encoding === 'gzip' || encoding === 'x-gzip') return createUnzip(LENIENT_ZLIB);
  if (encoding === 'br') return createBrotliDecompress(LENIENT_BROTLI);
  if (encoding !== 'deflate') return undefined;
  // Some servers leave out zlib's header, which has the method 8 in its first byte.
  return (firstByte & 0x0f) === 8 ? createUnzip(LENIENT_ZLIB) : createInflateRaw(LENIENT_ZLIB);
}
