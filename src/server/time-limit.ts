import { createContext, Script } from 'node:vm';
import { DeskshopError } from '../common/errors.ts';

const TIME_LIMIT_MS = 5000;

const script = new Script('work()');
const scope = createContext({});

/**
 * Runs a parser or a formatter on a user's text, and interrupts it at the time limit. Both the YAML and the
 * JavaScript library take minutes over some small texts, during which the server would answer nobody.
 */
export function runWithTimeLimit<T>(subject: string, work: () => T, timeout = TIME_LIMIT_MS): T {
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
