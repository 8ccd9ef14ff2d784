import type { Guest } from '../../../sandbox/guest/guest.ts';
import type { SocialContract } from '../../../services/social/contract.ts';

/** While the server is away, reads are tried again and again. */
const REPEAT_MS = 60_000;
const OUTAGE_CODES = ['not_available', 'server_unreachable'];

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
    // Every card meets an outage at once, and one toast is enough.
    if (!summary && OUTAGE_CODES.includes(code))
      guest.channel<SocialContract>('social').notify('showOutage', {});
    else guest.ctx.toast(text);
  };
}
