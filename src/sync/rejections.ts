// What follows when the server refuses a push, or one of its changes. It loads on first use.
import { DeskshopError } from '../common/errors.ts';
import type { SyncContext } from './context.ts';
import { isConnectionError } from './http.ts';
import { isSameState, STATE_KEY, type SyncState } from './rows.ts';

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

/**
 * Gives up a push that was refused as a whole. Its changes are still in the outbox. Smaller pushes get through, or
 * show which change is to blame, so for several changes it returns how many to send next.
 */
export async function dropPush(
  { store, failures }: SyncContext,
  state: SyncState,
  error: unknown,
): Promise<number | undefined> {
  const sent = state.push?.changes ?? [];
  if (sent.length <= 1) failures.set(sent[0]?.key ?? '', error);
  await store.database.update([STATE_KEY], ([stored]) =>
    isSameState(stored, state) ? [[STATE_KEY, { ...state, push: undefined }]] : [],
  );
  return sent.length > 1 ? Math.ceil(sent.length / 2) : undefined;
}
