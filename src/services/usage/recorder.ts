import { effect, type ReadonlySignal } from '@preact/signals';
import pLimit from 'p-limit';
import { onAbort } from '../../common/abort.ts';
import type { Caller, ServiceHost } from '../types.ts';
import { addSpans, splitIntoSpans } from './records.ts';
import { getUsageCategory, type UsageSubject } from './types.ts';

const TICK_MS = 5000;
/** A longer gap between ticks means that the computer slept. */
const MAX_GAP_MS = 90_000;

export function toSubject({ manifest }: Caller): UsageSubject {
  return { slug: manifest.slug, name: manifest.name, category: getUsageCategory(manifest) };
}

/**
 * While `recording` is true and the page has the focus, counts time for the active frame. Returns a function
 * that stores the time that has been counted so far.
 */
export function recordUsage(host: ServiceHost, recording: ReadonlySignal<boolean>): () => Promise<void> {
  let running: { subject: UsageSubject; since: number } | undefined;
  const oneAtATime = pLimit(1);
  let stored = Promise.resolve();

  function flush(): Promise<void> {
    const now = Date.now();
    if (running && now > running.since && now - running.since <= MAX_GAP_MS) {
      const spans = splitIntoSpans(running.subject, running.since, now);
      // The store already notifies the user of storage failures. Here, a few seconds are simply lost.
      stored = oneAtATime(() => addSpans(host.database, spans)).catch(() => undefined);
    }
    const caller = host.active.peek();
    const inFront = !document.hidden && document.hasFocus();
    const counts = recording.peek() && inFront && caller && !caller.signal.aborted;
    running = counts ? { subject: toSubject(caller), since: now } : undefined;
    return stored;
  }

  const stop = effect(() => {
    const timer = recording.value && host.active.value ? setInterval(flush, TICK_MS) : undefined;
    void flush();
    return () => clearInterval(timer);
  });
  document.addEventListener('visibilitychange', flush, { signal: host.signal });
  onAbort(host.signal, stop);
  return flush;
}
