import { effect, untracked } from '@preact/signals';
import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import { createKeyedRateLimiter } from '../../common/rate-limit.ts';
import type { Service, ServiceHost } from '../types.ts';
import { methods } from './contract.ts';
import { isDoNotDisturbOn, isMuted } from './settings.ts';

const MAX_PER_MINUTE = 10;
const MAX_PENDING = 3;
const TOAST_DURATION_MS = 10_000;
/** A notification this soon after a click answers that click, and belongs on this device. */
const INPUT_WINDOW_MS = 1000;
/** A hidden page's timers may be a minute late. */
const REPEAT_WINDOW_MS = 120_000;

interface NotificationsService extends Service<typeof methods> {
  /** Shows a notification on this device, unless its bundle is muted. */
  present(from: { slug: string; label: string }, title: string, body?: string): void;
}

export default function createNotificationsService(host: ServiceHost): NotificationsService {
  const allow = createKeyedRateLimiter({ burst: MAX_PER_MINUTE, refill: MAX_PER_MINUTE, intervalMs: 60_000 });
  /**
   * Notifications that arrived while the page was hidden, or during Do not disturb. They wait here, because
   * newer toasts could replace them unseen.
   */
  let pending: { text: string; from: string; slug: string }[] = [];

  function showPending(): void {
    if (document.hidden || isDoNotDisturbOn(host.prefs)) return;
    for (const { text, from, slug } of pending)
      if (!isMuted(host.prefs, slug)) host.toast(text, { from, duration: TOAST_DURATION_MS });
    pending = [];
  }
  document.addEventListener('visibilitychange', showPending, { signal: host.signal });
  onAbort(
    host.signal,
    effect(() => {
      if (!isDoNotDisturbOn(host.prefs)) untracked(showPending);
    }),
  );

  const present: NotificationsService['present'] = ({ slug, label }, title, body) => {
    if (isMuted(host.prefs, slug)) return;
    const goesToSystem = document.hidden && !isDoNotDisturbOn(host.prefs);
    if (goesToSystem && notifySystem(`${label}: ${title}`, body)) return;
    pending = [...pending, { text: body ? `${title} — ${body}` : title, from: label, slug }].slice(
      -MAX_PENDING,
    );
    showPending();
  };

  return {
    methods,
    present,
    handlers: {
      async show({ slug, manifest, activity }, args) {
        if (!allow(slug)) {
          throw new DeskshopError(
            'rate_limited',
            `A bundle may send ${MAX_PER_MINUTE} notifications per minute.`,
          );
        }
        if (isMuted(host.prefs, slug)) return;
        const title = args.title.slice(0, 100);
        const body = args.body?.slice(0, 380);
        const account = host.server?.account;
        const followsInput = activity.inputAt > 0 && performance.now() - activity.inputAt < INPUT_WINDOW_MS;
        // Each device's copy of a widget sends the same reminder. One that holds it back leaves it to the others.
        if (account && !followsInput && !isDoNotDisturbOn(host.prefs)) {
          const name = JSON.stringify(['notification', slug, title, body]);
          if ((await account.claim([name], REPEAT_WINDOW_MS)).length === 0) return;
        }
        present(manifest, title, body);
      },
    },
  };
}

function notifySystem(title: string, body: string | undefined): boolean {
  if (globalThis.Notification?.permission !== 'granted') return false;
  try {
    new Notification(title, { body }).onclick = () => window.focus();
    return true;
  } catch {
    // Android lets only a service worker notify.
    return false;
  }
}
