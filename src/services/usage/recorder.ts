import { effect, type ReadonlySignal } from '@preact/signals';
import { categoryOf, type Subject } from '../../bundle/activity.ts';
import { onAbort } from '../on-abort.ts';
import type { Caller, Host } from '../service.ts';
import { addStints, stintsOf } from './records.ts';

const TICK = 5000;
/** A longer gap between ticks means that the computer slept. */
const LONGEST_GAP = 90_000;

export function subjectOf({ manifest }: Caller): Subject {
  return { slug: manifest.slug, name: manifest.name, category: categoryOf(manifest) };
}

/**
 * While `recording`, counts time for the frame that the user has turned to, as long as this page is in front.
 * Returns the function that stores the time up to now.
 */
export function recordUsage(host: Host, recording: ReadonlySignal<boolean>): () => Promise<void> {
  let running: { subject: Subject; since: number } | undefined;
  let stored = Promise.resolve();

  function settle(): Promise<void> {
    const now = Date.now();
    if (running && now > running.since && now - running.since <= LONGEST_GAP) {
      const stints = stintsOf(running.subject, running.since, now);
      // The library tells the user of storage that fails. Here a few seconds go uncounted.
      stored = stored.then(() => addStints(host.database, stints)).catch(() => undefined);
    }
    const caller = host.active.peek();
    const inFront = !document.hidden && document.hasFocus();
    const counts = recording.peek() && inFront && caller && !caller.signal.aborted;
    running = counts ? { subject: subjectOf(caller), since: now } : undefined;
    return stored;
  }

  const stop = effect(() => {
    const timer = recording.value && host.active.value ? setInterval(settle, TICK) : undefined;
    void settle();
    return () => clearInterval(timer);
  });
  document.addEventListener('visibilitychange', settle, { signal: host.signal });
  onAbort(host.signal, stop);
  return settle;
}
