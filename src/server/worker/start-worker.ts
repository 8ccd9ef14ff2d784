import { Worker } from 'node:worker_threads';

/** The build makes this file from `main.ts`. Tests run without a build, so they replace this module. */
export function startWorker(): Worker {
  return new Worker(new URL('./server-worker.js', import.meta.url));
}
