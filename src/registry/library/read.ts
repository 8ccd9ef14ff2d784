import type { Bundle } from '../../bundle/bundle.ts';
import { asDeskshopError, DeskshopError } from '../../bundle/errors.ts';
import type { Answer, Job } from './zip-work.ts';

export async function read(file: Blob): Promise<Bundle> {
  if (typeof file?.arrayBuffer !== 'function') {
    throw new DeskshopError('invalid_arguments', 'A bundle must be given as a File or a Blob.');
  }
  return (await run({ read: file, name: (file as Partial<File>).name })) as Bundle;
}

/** A bundle's files as a `.wp`. */
export async function zip(files: Map<string, Blob>): Promise<Blob> {
  return (await run({ zip: files })) as Blob;
}

/** A page's policy, or a bundler that left the worker behind, can keep it from starting. Then the page works. */
async function run(job: Job): Promise<Bundle | Blob> {
  const answer = await askWorker(job).catch(() => undefined);
  if (answer && 'code' in answer) throw new DeskshopError(answer.code, answer.message);
  if (answer) return answer.result;
  const { work } = await import('./zip-work.ts');
  return work(job).catch((error) => {
    throw asDeskshopError(error, 'invalid_zip');
  });
}

async function askWorker(job: Job): Promise<Answer> {
  const worker = new Worker(new URL('./read-worker.js', import.meta.url), { type: 'module' });
  try {
    return await new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = worker.onmessageerror = (event: Event) => {
        event.preventDefault();
        reject(event);
      };
      worker.postMessage(job);
    });
  } finally {
    worker.terminate();
  }
}
