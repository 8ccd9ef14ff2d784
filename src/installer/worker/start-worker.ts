/** Starts the worker that reads zips. The build for bundlers swaps this for `embed/packed/start-worker.ts`. */
export async function startWorker(): Promise<Worker> {
  return new Worker(new URL('./read-worker.js', import.meta.url), { type: 'module' });
}
