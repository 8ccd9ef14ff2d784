import { asDeskshopError } from '../../common/errors.ts';
import { type Answer, type Job, work } from './jobs.ts';

// Zips are inflated here, off the page's thread.
addEventListener('message', async ({ data }: MessageEvent<Job>) => {
  const answer = (message: Answer, transfer: ArrayBuffer[] = []): void => postMessage(message, { transfer });
  try {
    const result = await work(data);
    const buffers = 'files' in result ? [...result.files.values()].map(({ buffer }) => buffer) : [];
    answer({ result }, [...new Set(buffers)]);
  } catch (thrown) {
    const { code, message } = asDeskshopError(thrown, 'invalid_zip');
    answer({ code, message });
  }
});
