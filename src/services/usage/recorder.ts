import { effect, type ReadonlySignal } from '@preact/signals';
import pLimit from 'p-limit';
import { onAbort } from '../../common/abort.ts';
import type { Caller, ServiceHost } from '../types.ts';
import { addSpans, splitIntoSpans } from './records.ts';
import { type UsageSubject, usageCategory } from './types.ts';

const TICK = 5000;
/** A longer gap between ticks means that the computer slept. */
const LONGEST_GAP = 90_000;

export function subjectOf({ manifest }: Caller): UsageSubject {
  return { slug: manifest.slug, name: manifest.name, category: usageCategory(manifest) };
}

/**
 * While `recording`, counts time for the frame that the user has turned to, as long as this page is in front.
 * Returns the function that stores the time up to now.
 */
export function recordUsage(host: ServiceHost, recording: ReadonlySignal<boolean>): () => Promise<void> {
  let running: { subject: UsageSubject; since: number } | undefined;
  const oneAtATime = pLimit(1);
  let stored = Promise.resolve();

  function settle(): Promise<void> {
    const now = Date.now();
    if (running && now > running.since && now - running.since <= LONGEST_GAP) {
      const stints = splitIntoSpans(running.subject, running.since, now);
      // The library tells the user of storage that fails. Here a few seconds go uncounted.
      stored = oneAtATime(() => addSpans(host.database, stints)).catch(() => undefined);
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
