import type { Guest } from '../../../sandbox/guest/guest.ts';

/** While the server is away, reads are tried again and again. */
const REPEAT_MS = 60_000;

/**
 * The widgets show no errors, so the desktop does: in Diagnostics, and in a toast or the card's offer. `summary` says
 * which of the user's own actions failed, and is shown every time.
 */
export function createFailureReporter(guest: Guest): (error: unknown, summary?: string) => void {
  const shownAt = new Map<string, number>();
  return (error, summary) => {
    const { code, message } = Object(error);
    const isRepeat = Date.now() - (shownAt.get(message) ?? 0) < REPEAT_MS;
    if (!summary && (isRepeat || code === 'permission_denied')) return;
    shownAt.set(message, Date.now());
    const text = summary ? `${summary} ${message}` : message;
    guest.report({ message: text });
    guest.ctx.toast(text);
  };
}
