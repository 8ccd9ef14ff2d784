import { PassThrough, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import JSZip from 'jszip';
import { KIB } from '../../bundle/limits.ts';

export interface StreamedFile {
  path: string;
  /** Is called only once the files before it have been read. */
  read(): AsyncIterable<Uint8Array>;
  isCompressed?: boolean;
}

/** Compressing runs on the main thread, so other requests get a turn after each slice. */
const SLICE_BYTES = 64 * KIB;

/** Zips files as fast as the result is read. If reading a file fails, so does the stream. */
export function streamZip(files: StreamedFile[], signal: AbortSignal): Readable {
  const output = new PassThrough({ signal });
  const zip = new JSZip();
  for (const file of files) {
    async function* readSlices(): AsyncGenerator<Uint8Array> {
      try {
        yield* slice(file.read(), signal);
      } catch (error) {
        // JSZip loses the error of an input that it has paused.
        output.destroy(error as Error);
      }
    }
    zip.file(file.path, Readable.from(readSlices(), { objectMode: false }), {
      compression: file.isCompressed ? 'STORE' : 'DEFLATE',
      createFolders: false,
    });
  }
  return zip
    .generateNodeStream({ streamFiles: true })
    .on('error', (error) => output.destroy(error))
    .pipe(output);
}

async function* slice(chunks: AsyncIterable<Uint8Array>, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  let sinceLastTurn = 0;
  for await (const chunk of chunks) {
    for (let offset = 0; offset < chunk.length; offset += SLICE_BYTES) {
      const part = chunk.subarray(offset, offset + SLICE_BYTES);
      yield part;
      sinceLastTurn += part.length;
      if (sinceLastTurn < SLICE_BYTES) continue;
      sinceLastTurn = 0;
      await setImmediate(undefined, { signal });
    }
  }
}
