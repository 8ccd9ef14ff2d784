import { setTimeout as sleep } from 'node:timers/promises';
import { explainDatabaseError } from './errors.ts';

const FIRST_DELAY_MS = 200;
const MAX_DELAY_MS = 5000;

export function isUnavailable(error: unknown): boolean {
  return explainDatabaseError(error)?.code === 'not_available';
}

/**
 * Repeats `work` for as long as the database cannot be reached, or until `signal` aborts. A write that failed may
 * still have been committed, so it must be safe to repeat.
 */
export async function retryWhileUnavailable<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
  for (let delayMs = FIRST_DELAY_MS; ; delayMs = Math.min(2 * delayMs, MAX_DELAY_MS)) {
    try {
      return await work();
    } catch (error) {
      if (!isUnavailable(error)) throw error;
      await sleep(delayMs * (0.5 + Math.random() / 2), undefined, { signal }).catch(() => {});
      if (signal.aborted) throw error;
    }
  }
}
