import * as z from 'zod/mini';
import { minuteLimit } from '../helpers/minute-limit.ts';
import { method, type Service, type ServiceHost } from '../types.ts';

const MOST_IN_A_MINUTE = 10;
const MOST_HELD = 3;
const SHOWN_FOR = 10_000;

export default function createNotifications(host: ServiceHost): Service {
  const count = minuteLimit(
    MOST_IN_A_MINUTE,
    `A bundle may send ${MOST_IN_A_MINUTE} notifications a minute.`,
  );
  /** What came while the page was hidden, where other toasts could push it out unseen. */
  let held: { text: string; from: string }[] = [];

  function showHeld(): void {
    if (document.hidden) return;
    for (const { text, from } of held) host.toast(text, { from, duration: SHOWN_FOR });
    held = [];
  }
  document.addEventListener('visibilitychange', showHeld, { signal: host.signal });

  return {
    methods: {
      show: method({
        args: z.object({
          title: z.string('must be text').check(z.minLength(1, 'must not be empty')),
          body: z.optional(z.string('must be text')),
        }),
        permission: 'notifications',
        run({ slug, manifest }, args) {
          count(slug);
          const title = args.title.slice(0, 100);
          const body = args.body?.slice(0, 380);
          if (document.hidden && notifySystem(`${manifest.label}: ${title}`, body)) return;
          held = [...held, { text: body ? `${title} — ${body}` : title, from: manifest.label }].slice(
            -MOST_HELD,
          );
          showHeld();
        },
      }),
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
