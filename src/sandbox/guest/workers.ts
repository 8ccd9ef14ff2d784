import type { PackedFiles } from '../../bundle/packed-files.ts';
import type { GuestMessage } from '../protocol.ts';
import type { Scope } from './requests.ts';
import type { WebRoot } from './resolve.ts';

/** What every worker of a bundle needs. */
interface WorkerEnvironment {
  /** An expression for the default export of `worker-scope.ts`. */
  script: string;
  files: PackedFiles;
  webRoot: WebRoot;
}

export interface WorkerInit extends WorkerEnvironment {
  /** The worker's file, or else the file that its code came from. */
  base: string;
  /** The worker's code, if that is not one of the bundle's files. */
  source?: string;
  /** The query of the worker's URL. */
  search: string;
  isModule: boolean;
  /** For reports to the host. */
  reports: MessagePort;
}

/** Keeps the bundle's messages until ours arrives. */
const WORKER_BOOTSTRAP = `{
const early = [];
onmessage = (event) => {
  const init = event.data?.deskshopWorker;
  if (init) Function('return ' + init.script)()(init, early);
  else early.push(event);
};
}`;

/**
 * Starts every worker as a classic one that loads the real code. That gives it the bundle's files, and a module
 * worker cannot start from a blob in a sandbox.
 */
export function patchWorker(scope: Scope, loadEnvironment: () => Promise<WorkerEnvironment>): void {
  const NativeWorker = globalThis.Worker;
  let environment: Promise<WorkerEnvironment> | undefined;
  let bootstrapUrl: string | undefined;

  async function start(worker: Worker, reference: string, isModule: boolean): Promise<void> {
    const path = scope.toPath(reference, scope.base);
    if (path !== undefined && !scope.files.has(path)) {
      scope.post({ type: 'missing', path, isScript: true });
      throw new Error(`The bundle has no file "${path}".`);
    }
    environment ??= loadEnvironment();
    // The request starts before any `await`, because a bundle may revoke its blob URL at once.
    const source = path ? undefined : await (await fetch(reference)).text();
    const { port1, port2: reports } = new MessageChannel();
    port1.onmessage = ({ data }: MessageEvent<GuestMessage>) => scope.post(data);
    const init: WorkerInit = {
      ...(await environment),
      base: path ?? scope.base,
      source,
      search: reference.match(/^[^?#]*(\?[^#]*)/)?.[1] ?? '',
      isModule,
      reports,
    };
    NativeWorker.prototype.postMessage.call(worker, { deskshopWorker: init }, { transfer: [reports] });
  }

  globalThis.Worker = class Worker extends NativeWorker {
    constructor(url: string | URL, options?: WorkerOptions) {
      bootstrapUrl ??= URL.createObjectURL(new Blob([WORKER_BOOTSTRAP], { type: 'text/javascript' }));
      super(bootstrapUrl, { ...options, type: 'classic' });
      start(this, String(url), options?.type === 'module').catch(({ message }: Error) => {
        // WebKit calls no listener of a worker that has been terminated.
        this.dispatchEvent(new ErrorEvent('error', { message }));
        this.terminate();
      });
    }
  };
}
