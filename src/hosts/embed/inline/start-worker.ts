let workerUrl: string | undefined;

/** Starts the worker from its source text, because not all bundlers copy a file that is loaded by URL. */
export async function startWorker(): Promise<Worker> {
  const { default: source } = await import('inline:read-worker');
  workerUrl ??= URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  return new Worker(workerUrl);
}
