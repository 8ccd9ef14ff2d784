import { fromBase64, toBase64 } from '../../common/bytes.ts';
import { readInWorker, zipInWorker } from '../../installer/worker/client.ts';
import { type FilesRecord, unpackFiles } from '../../store/bundle-store.ts';
import { packFiles } from '../../store/pack-files.ts';
import type { Rest } from './rest-client.ts';

/** In base64 this is under nginx's default limit on a request, and memcached's on an option. */
const PART_BYTES = 512 * 1024;

interface Part {
  parts: number;
  data: string;
}

const routeOf = (revision: string, part: number): string => `/deskshop/v1/files/${revision}/${part}`;

export async function upload(rest: Rest, revision: string, files: FilesRecord): Promise<void> {
  const archive = await zipInWorker(unpackFiles(files));
  const parts = Math.ceil(archive.size / PART_BYTES);
  for (let part = 0; part < parts; part++) {
    const bytes = await archive.slice(part * PART_BYTES, (part + 1) * PART_BYTES).arrayBuffer();
    await rest(routeOf(revision, part), { body: { parts, data: toBase64(new Uint8Array(bytes)) } });
  }
}

/** What comes down is validated like any upload. */
export async function download(rest: Rest, revision: string): Promise<FilesRecord> {
  const pieces: Blob[] = [];
  for (let part = 0, parts = 1; part < parts; part++) {
    const { body } = await rest<Part>(routeOf(revision, part));
    parts = body.parts;
    pieces.push(new Blob([fromBase64(body.data)]));
  }
  return packFiles((await readInWorker(new Blob(pieces))).files);
}
