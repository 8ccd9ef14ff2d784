import type { Files } from '../bundle/bundle.ts';
import { getMediaType } from '../common/media-types.ts';
import { sleep } from '../common/time.ts';
import type { FilesRecord } from './bundle-store.ts';
import { RECORD_TYPES } from './record-types.ts';

/**
 * Creating a blob copies its bytes on the main thread, so a large bundle is copied in chunks of this size.
 */
const CHUNK_BYTES = 2 ** 21;

/** Up to this much code is also stored as text. For most widgets, that is all of their code. */
const MAX_TEXT_BYTES = 2 ** 17;
const CODE_FILE = /\.(m?js|css|html?)$/i;

export async function packFiles(files: Files): Promise<FilesRecord> {
  const blobs: Blob[] = [];
  let chunks: Uint8Array<ArrayBuffer>[] = [];
  let pendingBytes = 0;
  for (const bytes of files.values()) {
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
      const chunk = bytes.subarray(start, start + CHUNK_BYTES);
      chunks.push(chunk);
      pendingBytes += chunk.length;
      if (pendingBytes < CHUNK_BYTES) continue;
      blobs.push(new Blob(chunks));
      chunks = [];
      pendingBytes = 0;
      await sleep();
    }
  }
  return {
    v: RECORD_TYPES.files.version,
    index: createIndex(files),
    content: new Blob([...blobs, ...chunks]),
  };
}

function createIndex(files: Files): FilesRecord['index'] {
  let remainingBytes = MAX_TEXT_BYTES;
  return [...files].map(([path, bytes]) => {
    if (!CODE_FILE.test(path) || bytes.length > remainingBytes)
      return [path, bytes.length, getMediaType(path)];
    remainingBytes -= bytes.length;
    return [path, bytes.length, getMediaType(path), new TextDecoder().decode(bytes)];
  });
}

export async function readBlobs(files: Map<string, Blob>): Promise<Files> {
  return new Map(
    await Promise.all(
      [...files].map(async ([path, blob]) => [path, new Uint8Array(await blob.arrayBuffer())] as const),
    ),
  );
}
