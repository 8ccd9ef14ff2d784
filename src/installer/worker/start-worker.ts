/**
 * Starts the worker that reads zips.
 * In `dist/library`, the file of this name in `hosts/embed/inline/` replaces this one.
 */
export async function startWorker(): Promise<Worker> {
  return new Worker(new URL('./read-worker.js', import.meta.url), { type: 'module' });
}
