import type { Files } from '../bundle/bundle.ts';
import { getMediaType } from '../common/media-types.ts';
import type { FilesRecord } from './bundle-store.ts';
import { VERSION } from './versions.ts';

/** Making a blob copies its bytes on the main thread, so a large bundle is copied a piece at a time. */
const PIECE = 2 ** 21;

/** So many bytes of code are kept as text too, which is all of it for most widgets. */
const MOST_TEXT = 2 ** 17;
const CODE = /\.(m?js|css|html?)$/i;

export async function packFiles(files: Files): Promise<FilesRecord> {
  const blobs: Blob[] = [];
  let parts: Uint8Array<ArrayBuffer>[] = [];
  let waiting = 0;
  for (const bytes of files.values()) {
    for (let start = 0; start < bytes.length; start += PIECE) {
      const part = bytes.subarray(start, start + PIECE);
      parts.push(part);
      waiting += part.length;
      if (waiting < PIECE) continue;
      blobs.push(new Blob(parts));
      parts = [];
      waiting = 0;
      await new Promise((resolve) => setTimeout(resolve));
    }
  }
  return {
    v: VERSION,
    index: indexOf(files),
    content: new Blob([...blobs, ...parts]),
  };
}

function indexOf(files: Files): FilesRecord['index'] {
  let room = MOST_TEXT;
  return [...files].map(([path, bytes]) => {
    if (!CODE.test(path) || bytes.length > room) return [path, bytes.length, getMediaType(path)];
    room -= bytes.length;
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
