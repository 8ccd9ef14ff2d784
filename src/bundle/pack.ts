import JSZip from 'jszip';
import type { Files } from './bundle.ts';

const EPOCH = new Date(Date.UTC(1980, 0, 1));
const ALREADY_COMPRESSED = /\.(webp|png|jpe?g|gif|avif|woff2?|mp[34]|m4a|og[ag]|opus|webm|zip|gz)$/i;

/** Zips files into the same bytes on any machine, at any time, in whatever order they are given. */
export async function writeArchive(files: Files): Promise<Uint8Array<ArrayBuffer>> {
  const zip = new JSZip();
  for (const [path, bytes] of [...files].sort(([a], [b]) => (a < b ? -1 : 1))) {
    // JSZip stamps the folders that it creates with the time of day.
    zip.file(path, bytes, {
      date: EPOCH,
      createFolders: false,
      compression: ALREADY_COMPRESSED.test(path) ? 'STORE' : 'DEFLATE',
    });
  }
  return (await zip.generateAsync({ type: 'uint8array', platform: 'DOS' })) as Uint8Array<ArrayBuffer>;
}
