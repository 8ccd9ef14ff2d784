import { addDays, type Day, getToday } from './dates.ts';
import { type CalendarEvent, loadEvents, toTimestamp } from './events.ts';
import { createId, type Store } from './storage.ts';
import { formatTiming } from './times.ts';

/** Stored under `getClaimKey`. Moving the event to another time makes it stale. */
interface Claim {
  startsAt: number;
  /** The tab that will announce the event. If several write a claim, the last write wins in all of them. */
  tab: number;
  claimedAt: number;
  announced?: boolean;
}

interface Reminder {
  event: CalendarEvent;
  startsAt: number;
  dueAt: number;
}

interface Notification {
  title: string;
  body: string;
}

const MINUTE_MS = 60_000;
/** Time for a claim to reach the other tabs, and for a tab that has just woken to hear from them. */
const SETTLE_MS = 1000;
/** A claim that is older than this is from a tab that was closed before it could announce. */
const CLAIM_TIMEOUT_MS = 10_000;
/** Timeouts are paused while the computer sleeps, so the clock is checked this often. */
const MAX_DELAY_MS = 30_000;
const MAX_MISSED_AGE_MS = 24 * 60 * MINUTE_MS;
/** An event that started longer ago than this is announced as missed. */
const GRACE_MS = 5 * MINUTE_MS;
/** A hidden tab gets no refreshes, so its timer must already be running for the next days' events. */
const SOURCE_DAYS_AHEAD = 7;
/** The desktop shows ten notifications a minute, and a subscribed calendar may have more events at once. */
const MAX_NOTIFICATIONS = 5;

const getClaimKey = ({ id, source }: CalendarEvent) => `${source ? 'reminded' : 'reminder'}:${id}`;

/**
 * Announces each timed event once. `getLeadMinutes` returns a negative number if reminders are off. Call
 * `check` after any change.
 */
export function startReminders(
  store: Store,
  listSourceEvents: (day: Day) => CalendarEvent[],
  getLeadMinutes: () => number,
  announce: (notification: Notification) => void,
): { check(): void; stop(): void } {
  const tab = createId();
  let timeout: number | undefined;
  let isClaiming = false;
  /** Claims that storage had no room for, by event id. With these, the reminder still comes. */
  const unsaved = new Map<string, Claim>();

  function readClaim({ event, startsAt }: Reminder): Claim | undefined {
    const claim = unsaved.get(event.id) ?? store.get<Claim>(getClaimKey(event));
    return claim?.startsAt === startsAt ? claim : undefined;
  }

  function listPending(): Reminder[] {
    const leadMs = getLeadMinutes() * MINUTE_MS;
    if (leadMs < 0) return [];
    const { days, on } = loadEvents(store);
    const own = days.filter((day) => day >= addDays(getToday(), -1)).flatMap(on);
    const others = Array.from({ length: SOURCE_DAYS_AHEAD }, (_, index) =>
      addDays(getToday(), index),
    ).flatMap(listSourceEvents);
    return [...own, ...others]
      .flatMap((event): Reminder[] => {
        if (event.start === undefined) return [];
        const startsAt = toTimestamp(event.day, event.start);
        // Otherwise every visit would begin with a list of the meetings since the last one.
        const maxAgeMs = event.source ? GRACE_MS : MAX_MISSED_AGE_MS;
        if (startsAt <= event.editedAt || startsAt < Date.now() - maxAgeMs) return [];
        // Whoever has just typed an event needs no warning of it, so its reminder waits for the start.
        return [
          { event, startsAt, dueAt: startsAt - leadMs > event.editedAt ? startsAt - leadMs : startsAt },
        ];
      })
      .filter((reminder) => !readClaim(reminder)?.announced);
  }

  function isClaimable(reminder: Reminder): boolean {
    const age = Date.now() - (readClaim(reminder)?.claimedAt ?? 0);
    return reminder.dueAt <= Date.now() && Math.abs(age) > CLAIM_TIMEOUT_MS;
  }

  function save({ event, startsAt }: Reminder, announced: boolean): void {
    const claim = { startsAt, tab, claimedAt: Date.now(), announced };
    if (store.set(getClaimKey(event), claim)) unsaved.delete(event.id);
    else unsaved.set(event.id, claim);
  }

  function wait(then: () => void, delayMs: number): void {
    timeout = window.setTimeout(then, delayMs);
  }

  function claimDue(): void {
    for (const [id, { startsAt }] of store.list<Claim>('reminded:')) {
      if (startsAt < Date.now() - MAX_MISSED_AGE_MS) store.remove(`reminded:${id}`);
    }
    for (const reminder of listPending().filter(isClaimable)) save(reminder, false);
    wait(announceOwn, SETTLE_MS);
  }

  function announceOwn(): void {
    const own = listPending().filter((reminder) => readClaim(reminder)?.tab === tab);
    for (const reminder of own) save(reminder, true);
    for (const notification of describe(own)) announce(notification);
    isClaiming = false;
    check();
  }

  function check(): void {
    if (isClaiming) return;
    clearTimeout(timeout);
    const pending = listPending();
    isClaiming = pending.some(isClaimable);
    const delays = pending.map(({ dueAt }) => Math.max(SETTLE_MS, dueAt - Date.now()));
    if (isClaiming) wait(claimDue, SETTLE_MS);
    else if (pending.length > 0) wait(check, Math.min(MAX_DELAY_MS, ...delays));
  }

  return { check, stop: () => clearTimeout(timeout) };
}

/** Events that were missed share one notification. */
function describe(reminders: Reminder[]): Notification[] {
  const isMissed = ({ event, startsAt }: Reminder) =>
    Date.now() > Math.max(startsAt + GRACE_MS, toTimestamp(event.day, event.end ?? 0));
  const getTime = ({ event }: Reminder) =>
    `${formatTiming(event)}${event.day < getToday() ? ' yesterday' : ''}`;
  const coming = reminders
    .filter((reminder) => !isMissed(reminder))
    .map((reminder) => {
      const minutes = Math.round((reminder.startsAt - Date.now()) / MINUTE_MS);
      const when = minutes > 0 ? `In ${minutes} ${minutes === 1 ? 'minute' : 'minutes'}` : 'Now';
      const { title, location } = reminder.event;
      return { title, body: [when, getTime(reminder), location].filter(Boolean).join(', ') };
    });
  if (coming.length > MAX_NOTIFICATIONS) {
    const rest = coming.splice(MAX_NOTIFICATIONS - 1);
    coming.push({
      title: `${rest.length} more events`,
      body: rest
        .slice(0, 10)
        .map(({ title }) => title)
        .join(' · '),
    });
  }
  const missed = reminders.filter(isMissed);
  if (missed.length === 0) return coming;
  const body = missed.map((reminder) => `${reminder.event.title}, ${getTime(reminder)}`).join(' · ');
  return [{ title: 'While you were away', body }, ...coming];
}
