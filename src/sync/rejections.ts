import { DeskshopError } from '../common/errors.ts';
import type { SyncContext } from './context.ts';
import { isConnectionError } from './http.ts';
import type { SyncState } from './rows.ts';

const QUOTA_MESSAGE =
  'Your storage on the server, or a shared card, is full, so some changes stay on this device. Delete something, or ask an administrator.';

/** Sends the bundle that a refused change needs, or sets the change aside as a failure. */
export async function handleRejection(
  context: SyncContext,
  { user }: SyncState,
  key: string,
  reason: string,
): Promise<void> {
  try {
    if (reason === 'quota') throw new DeskshopError('quota_exceeded', QUOTA_MESSAGE);
    if (reason === 'missing_file') await (await import('./upload.ts')).uploadBundle(context, user, key);
  } catch (error) {
    if (isConnectionError(error)) throw error;
    context.failures.set(key, error);
  }
}
