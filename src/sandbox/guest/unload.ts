import type { Guest } from './guest.ts';
import type { Mirror } from './storage.ts';
import type { Tracer } from './tracing.ts';

/** The time that a write is given to reach the page, in milliseconds. */
const TRAVEL_TIME = 200;
/** Ends the wait under a clock that has been stopped, as in a test. */
const MOST_LOOKS = 3e6;

/** What is written in the real `pagehide` never arrives, so the bundle gets that event early. */
export function saveBeforeUnload(guest: Guest, tracer: Tracer, mirror: Mirror): void {
  const lastChance = (): void => {
    tracer.runDelayedSaves();
    dispatchEvent(new PageTransitionEvent('pagehide'));
  };
  guest.local.on('stopping', lastChance);
  guest.listen('beforeunload', lastChance);
  // A page that is busy leaving takes no more messages, and it waits only for this event. As a listener of its
  // own, this runs after the batch of writes has gone out.
  guest.listen('beforeunload', () => {
    // The browser waits half a second for all frames together, so only the one in use may take its time.
    if (!navigator.userActivation.isActive) return;
    for (let looks = MOST_LOOKS; looks-- && performance.now() < mirror.sentAt + TRAVEL_TIME; );
  });
  // A hidden page may be killed without another word.
  guest.listen('visibilitychange' as never, tracer.runDelayedSaves);
}
