import { parentPort } from 'node:worker_threads';
import { DeskshopError } from '../../common/errors.ts';
import { JOBS, type JobRequest } from './jobs.ts';

parentPort?.on('message', async ({ name, args }: JobRequest) => {
  try {
    parentPort?.postMessage({ result: await Reflect.apply(JOBS[name], undefined, args) });
  } catch (error) {
    parentPort?.postMessage({ error, code: error instanceof DeskshopError ? error.code : undefined });
  }
});
parentPort?.postMessage('ready');
