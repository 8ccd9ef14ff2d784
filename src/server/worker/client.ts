// Runs parsers on a thread of their own, where they hold up no other request and can be stopped.
import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';
import pLimit from 'p-limit';
import { MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import { rateLimitError } from '../http/errors.ts';
import type { JobRequest, JobResponse, Jobs } from './jobs.ts';
import { startWorker } from './start-worker.ts';

/** The worker is terminated this long after its last job, to free its memory. */
const IDLE_TIMEOUT_MS = 30_000;
const MAX_WAITING_BYTES = 256 * MIB;

let worker: Worker | undefined;
let idleTimer: NodeJS.Timeout | undefined;
let waitingBytes = 0;
const oneAtATime = pLimit(1);

/**
 * Rejects with the job's own error, or with `too_large` at the time limit, in a message that starts with `subject`.
 * A job may have to wait for others, so call this outside a transaction where that is possible.
 */
export async function runInWorker<Name extends keyof Jobs>(
  subject: string,
  name: Name,
  args: Parameters<Jobs[Name]>,
  timeoutMs = getTimeLimitMs(countFileBytes(args)),
): Promise<Awaited<ReturnType<Jobs[Name]>>> {
  const bytes = countFileBytes(args);
  if (bytes > 0 && waitingBytes >= MAX_WAITING_BYTES)
    throw rateLimitError('The server is busy reading other bundles.', 5);
  waitingBytes += bytes;
  const response = await oneAtATime(() => post({ name, args }, timeoutMs)).finally(() => {
    waitingBytes -= bytes;
  });
  if (!response)
    throw new DeskshopError(
      'too_large',
      `${subject} takes over ${timeoutMs / 1000} s to process. Simplify it.`,
    );
  if ('result' in response) return response.result as Awaited<ReturnType<Jobs[Name]>>;
  throw response.code ? new DeskshopError(response.code, response.error.message) : response.error;
}

/** A large bundle that is valid takes seconds to unpack on a busy machine. */
function getTimeLimitMs(bytes: number): number {
  return Math.min(5 + Math.floor(bytes / MIB), 20) * 1000;
}

function countFileBytes(values: unknown[]): number {
  return values
    .flatMap((value) => (value instanceof Map ? [...value.values()] : [value]))
    .reduce((sum, value) => sum + (value instanceof Uint8Array ? value.length : 0), 0);
}

/** Returns `undefined` at the time limit, which leaves out the time that the worker takes to start. */
async function post(request: JobRequest, timeoutMs: number): Promise<JobResponse | undefined> {
  clearTimeout(idleTimer);
  let signal: AbortSignal | undefined;
  try {
    if (!worker) {
      // A job that has been given up may still fail, and an error with no listener would end the server.
      worker = startWorker().on('error', () => {});
      await once(worker, 'message');
    }
    signal = AbortSignal.timeout(timeoutMs);
    worker.postMessage(request);
    const [response] = await once(worker, 'message', { signal });
    worker.unref();
    idleTimer = setTimeout(terminateWorker, IDLE_TIMEOUT_MS).unref();
    return response;
  } catch (error) {
    terminateWorker();
    if (signal?.aborted) return undefined;
    throw error;
  }
}

function terminateWorker(): void {
  void worker?.terminate();
  worker = undefined;
}
