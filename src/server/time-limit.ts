import { createContext, Script } from 'node:vm';
import { DeskshopError } from '../common/errors.ts';

const script = new Script('work()');
const scope = createContext({});

/**
 * Runs a check that has to be synchronous, and interrupts it at the time limit. The server answers nobody
 * meanwhile, so keep the limit short, or use `runInWorker`.
 */
export function runWithTimeLimit<T>(subject: string, work: () => T, timeout: number): T {
  scope.work = work;
  try {
    return script.runInContext(scope, { timeout });
  } catch (error) {
    if (Object(error).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new DeskshopError(
      'too_large',
      `${subject} takes over ${timeout / 1000} s to process. Simplify it.`,
    );
  } finally {
    scope.work = undefined;
  }
}
