import pLimit from 'p-limit';
import type { Bundle } from '../../bundle/bundle.ts';
import { asDeskshopError, DeskshopError } from '../../common/errors.ts';
import type { Answer, Job } from './jobs.ts';
import { startWorker } from './start-worker.ts';

/** One worker serves a run of jobs, and is ended, with its memory, this long after the last. */
const IDLE_TIME = 2000;

let worker: Worker | undefined;
let unusable = false;
let idle: ReturnType<typeof setTimeout> | undefined;
const oneAtATime = pLimit(1);

export async function readInWorker(file: Blob): Promise<Bundle> {
  if (typeof file?.arrayBuffer !== 'function') {
    throw new DeskshopError('invalid_arguments', 'A bundle must be given as a File or a Blob.');
  }
  return (await run({ read: file, name: (file as Partial<File>).name })) as Bundle;
}

/** A bundle's files as a `.wp`. */
export async function zipInWorker(files: Map<string, Blob>): Promise<Blob> {
  return (await run({ zip: files })) as Blob;
}

/** Jobs take turns, so that memory holds one archive at a time. */
function run(job: Job): Promise<Bundle | Blob> {
  return oneAtATime(async () => {
    clearTimeout(idle);
    try {
      return await perform(job);
    } finally {
      idle = setTimeout(dismissWorker, IDLE_TIME);
    }
  });
}

/** A page's policy can keep the worker from starting. Then the page does the work. */
async function perform(job: Job): Promise<Bundle | Blob> {
  const answer = unusable ? undefined : await askWorker(job).catch(() => undefined);
  if (answer && 'code' in answer) throw new DeskshopError(answer.code, answer.message);
  if (answer) return answer.result;
  unusable = true;
  const { work } = await import('./jobs.ts');
  return work(job).catch((error) => {
    throw asDeskshopError(error, 'invalid_zip');
  });
}

async function askWorker(job: Job): Promise<Answer> {
  worker ??= await startWorker();
  const started = worker;
  return new Promise((resolve, reject) => {
    started.onmessage = ({ data }) => resolve(data);
    started.onerror = started.onmessageerror = (event: Event) => {
      event.preventDefault();
      reject(event);
    };
    started.postMessage(job);
  });
}

function dismissWorker(): void {
  worker?.terminate();
  worker = undefined;
  unusable = false;
}
