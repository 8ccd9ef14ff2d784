import { DeskshopError } from '../../common/errors.ts';
import { createKeyedRateLimiter } from '../../common/rate-limit.ts';
import type { Service, ServiceHost } from '../types.ts';
import { methods } from './contract.ts';

const MAX_PER_MINUTE = 10;
const MOST_HELD = 3;
const SHOWN_FOR = 10_000;

export default function createNotificationsService(host: ServiceHost): Service<typeof methods> {
  const allow = createKeyedRateLimiter({ burst: MAX_PER_MINUTE, refill: MAX_PER_MINUTE, intervalMs: 60_000 });
  /** What came while the page was hidden, where other toasts could push it out unseen. */
  let held: { text: string; from: string }[] = [];

  function showHeld(): void {
    if (document.hidden) return;
    for (const { text, from } of held) host.toast(text, { from, duration: SHOWN_FOR });
    held = [];
  }
  document.addEventListener('visibilitychange', showHeld, { signal: host.signal });

  return {
    methods,
    handlers: {
      show({ slug, manifest }, args) {
        if (!allow(slug)) {
          throw new DeskshopError(
            'rate_limited',
            `A bundle may send ${MAX_PER_MINUTE} notifications a minute.`,
          );
        }
        const title = args.title.slice(0, 100);
        const body = args.body?.slice(0, 380);
        if (document.hidden && notifySystem(`${manifest.label}: ${title}`, body)) return;
        held = [...held, { text: body ? `${title} — ${body}` : title, from: manifest.label }].slice(
          -MOST_HELD,
        );
        showHeld();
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
