// Work that goes on after its request has been answered.
import { DeskshopError } from '../common/errors.ts';
import type { ServerContext } from './context.ts';
import { explainDatabaseError } from './database/errors.ts';
import { logFailure } from './log/log.ts';
import { oncePerServer } from './once-per-server.ts';

const getUnfinished = oncePerServer((context) => {
  const unfinished = new Set<Promise<unknown>>();
  context.onClose(() => Promise.all(unfinished));
  return unfinished;
});

/** Keeps the database open until `work` has ended. It must not reject, and must end soon after the server's signal. */
export function finishBeforeClose<T>(context: ServerContext, work: Promise<T>): Promise<T> {
  const unfinished = getUnfinished(context);
  unfinished.add(work);
  return work.finally(() => unfinished.delete(work));
}

/** Returns what the user is told. The details of an unexpected error go to the log only. */
export function describeFailure(subject: string, error: unknown): string {
  if (error instanceof DeskshopError) return error.message;
  logFailure(`${subject} failed`, error);
  return explainDatabaseError(error)?.message ?? 'The server failed. Its log has the details.';
}
