/** The server never sends a saved secret back. A form holds this prefix and an id in its place. */
export const SAVED_SECRET_PREFIX = 'deskshop-saved-secret-';

/** Asks the server to delete a saved secret, which an empty field would keep. */
export const REMOVED_SECRET = `${SAVED_SECRET_PREFIX}removed`;

export function isSavedSecret(value: unknown): value is string {
  return typeof value === 'string' && value.startsWith(SAVED_SECRET_PREFIX);
}
