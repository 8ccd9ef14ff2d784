// What a failed call means to the user.

export interface Failure {
  code?: string;
  message: string;
}

export function describeFailure(error: unknown): string {
  const { code, message } = error as Failure;
  if (code === 'permission_denied')
    return 'This widget lacks a permission. Allow it on the card, or in the Shop.';
  return code === 'server_unreachable' ? 'The server cannot be reached. Check your connection.' : message;
}

/** After a refusal, what was read before may no longer be shown. */
export function isRefusal({ code = '' }: Failure): boolean {
  return ['not_available', 'permission_denied', 'unauthorized'].includes(code);
}

/** The item or person was deleted, or a block hides them. */
export const isNotFound = (error: unknown): boolean => (error as Failure).code === 'not_found';
