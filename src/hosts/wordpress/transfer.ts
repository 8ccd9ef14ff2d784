import { fromBase64, toBase64 } from '../../common/bytes.ts';
import { readInWorker, zipInWorker } from '../../installer/worker/client.ts';
import { type FilesRecord, unpackFiles } from '../../store/bundle-store.ts';
import { packFiles } from '../../store/pack-files.ts';
import type { RestClient } from './rest-client.ts';

/** In base64, a part of this size is under nginx's default request limit and memcached's item limit. */
const PART_BYTES = 512 * 1024;

interface Part {
  parts: number;
  data: string;
}

const getPartRoute = (revision: string, part: number): string => `/deskshop/v1/files/${revision}/${part}`;

export async function uploadFiles(rest: RestClient, revision: string, files: FilesRecord): Promise<void> {
  const archive = await zipInWorker(unpackFiles(files));
  const parts = Math.ceil(archive.size / PART_BYTES);
  for (let part = 0; part < parts; part++) {
    const bytes = await archive.slice(part * PART_BYTES, (part + 1) * PART_BYTES).arrayBuffer();
    await rest(getPartRoute(revision, part), { body: { parts, data: toBase64(new Uint8Array(bytes)) } });
  }
}

/** Downloads a bundle, and validates it like an upload. */
export async function downloadFiles(rest: RestClient, revision: string): Promise<FilesRecord> {
  const blobs: Blob[] = [];
  for (let part = 0, parts = 1; part < parts; part++) {
    const { body } = await rest<Part>(getPartRoute(revision, part));
    parts = body.parts;
    blobs.push(new Blob([fromBase64(body.data)]));
  }
  return packFiles((await readInWorker(new Blob(blobs))).files);
}
