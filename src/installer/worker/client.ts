import pLimit from 'p-limit';
import type { Bundle } from '../../bundle/bundle.ts';
import { asDeskshopError, DeskshopError } from '../../common/errors.ts';
import type { Job, JobResponse } from './jobs.ts';
import { startWorker } from './start-worker.ts';

/** One worker handles consecutive jobs. It is terminated this long after the last one, to free its memory. */
const IDLE_TIMEOUT_MS = 2000;

let worker: Worker | undefined;
let isWorkerBlocked = false;
let idleTimer: ReturnType<typeof setTimeout> | undefined;
const oneAtATime = pLimit(1);

export async function readInWorker(file: Blob): Promise<Bundle> {
  if (typeof file?.arrayBuffer !== 'function') {
    throw new DeskshopError('invalid_arguments', 'A bundle must be given as a File or a Blob.');
  }
  return (await enqueue({ read: file, name: (file as Partial<File>).name })) as Bundle;
}

/** Zips a bundle's files into a `.wp`. */
export async function zipInWorker(files: Map<string, Blob>): Promise<Blob> {
  return (await enqueue({ zip: files })) as Blob;
}

/** Runs jobs one at a time, so that only one archive is in memory. */
function enqueue(job: Job): Promise<Bundle | Blob> {
  return oneAtATime(async () => {
    clearTimeout(idleTimer);
    try {
      return await runWithFallback(job);
    } finally {
      idleTimer = setTimeout(terminateWorker, IDLE_TIMEOUT_MS);
    }
  });
}

/** Runs a job in the worker, or on the main thread if the page's security policy blocks the worker. */
async function runWithFallback(job: Job): Promise<Bundle | Blob> {
  const response = isWorkerBlocked ? undefined : await postToWorker(job).catch(() => undefined);
  if (response && 'code' in response) throw new DeskshopError(response.code, response.message);
  if (response) return response.result;
  isWorkerBlocked = true;
  const { runJob } = await import('./jobs.ts');
  return runJob(job).catch((error) => {
    throw asDeskshopError(error, 'invalid_zip');
  });
}

async function postToWorker(job: Job): Promise<JobResponse> {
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

function terminateWorker(): void {
  worker?.terminate();
  worker = undefined;
  isWorkerBlocked = false;
}
