let address: string | undefined;

/** Starts the worker from its own text, since bundlers copy no file that is only named by an address. */
export async function startWorker(): Promise<Worker> {
  const { default: source } = await import('packed:read-worker');
  address ??= URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  return new Worker(address);
}
