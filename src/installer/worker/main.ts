import { asDeskshopError } from '../../common/errors.ts';
import { type Job, type JobResponse, runJob } from './jobs.ts';

// Zips are inflated here, off the page's thread.
addEventListener('message', async ({ data }: MessageEvent<Job>) => {
  const respond = (message: JobResponse, transfer: ArrayBuffer[] = []): void =>
    postMessage(message, { transfer });
  try {
    const result = await runJob(data);
    const buffers = 'files' in result ? [...result.files.values()].map(({ buffer }) => buffer) : [];
    respond({ result }, [...new Set(buffers)]);
  } catch (thrown) {
    const { code, message } = asDeskshopError(thrown, 'invalid_zip');
    respond({ code, message });
  }
});
