import { DeskshopError } from '../common/errors.ts';
import { explainDatabaseError } from './database/errors.ts';
import { logFailure } from './log/log.ts';

/** Returns what the user is told. The details of an unexpected error go to the log only. */
export function describeFailure(subject: string, error: unknown): string {
  if (error instanceof DeskshopError) return error.message;
  logFailure(`${subject} failed`, error);
  return explainDatabaseError(error)?.message ?? 'The server failed. Its log has the details.';
}
