import JSZip from 'jszip';
import type { Files } from '../bundle/bundle.ts';
import { sortByPath } from '../bundle/paths.ts';

const ALREADY_COMPRESSED = /\.(webp|png|jpe?g|gif|avif|woff2?|mp[34]|m4a|og[ag]|opus|webm|zip|wp|gz)$/i;

/** The earliest date that a zip can hold. JSZip writes dates in UTC, so the time zone has no effect. */
const FIXED_DATE = new Date(Date.UTC(1980, 0, 1));

/** Zips files into the same bytes on any machine, at any time, in whatever order they are given. */
export async function writeArchive(files: Files): Promise<Uint8Array<ArrayBuffer>> {
  const zip = new JSZip();
  for (const [path, bytes] of sortByPath(files)) {
    const compression = ALREADY_COMPRESSED.test(path) ? 'STORE' : 'DEFLATE';
    // JSZip would copy a Node `Buffer` byte by byte, so it gets a plain view.
    const view = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    zip.file(path, view, { compression, date: FIXED_DATE, createFolders: false });
  }
  return new Uint8Array(await zip.generateAsync({ type: 'arraybuffer' }));
}
