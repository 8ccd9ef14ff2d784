import { assertArchiveSize } from '../../archive/read.ts';
import { writeArchive } from '../../archive/write.ts';
import type { Bundle } from '../../bundle/bundle.ts';
import type { ErrorCode } from '../../common/errors.ts';
import { readBundle } from '../../formats/read.ts';
import { readBlobs } from '../../store/pack-files.ts';

export type Job = { read: Blob; name?: string } | { zip: Map<string, Blob> };

export type JobResponse = { result: Bundle | Blob } | { code: ErrorCode; message: string };

/** Reads a bundle from its file, or zips a bundle's files. */
export async function runJob(job: Job): Promise<Bundle | Blob> {
  if ('zip' in job)
    return new Blob([await writeArchive(await readBlobs(job.zip))], { type: 'application/zip' });
  assertArchiveSize(job.read.size);
  return readBundle(new Uint8Array(await job.read.arrayBuffer()), job.name);
}
