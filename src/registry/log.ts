import { type ReadonlySignal, signal } from '@preact/signals';
import { createKeyedRateLimiter } from '../common/rate-limit.ts';
import { createRedactor } from './redactor.ts';
import type { LogEntry } from './types.ts';

export interface Log {
  entries: ReadonlySignal<readonly LogEntry[]>;
  add(entry: Omit<LogEntry, 'time' | 'count'>): void;
  /** Keeps a secret out of every later entry. */
  hideSecret(secret: string): void;
  /** Hides the same secrets in text that is shown outside the log. */
  redact(text: string): string;
}

const MAX_ENTRIES_PER_SOURCE = 50;
const MAX_TEXT_LENGTH = 4000;

/** Each source has its own limit, so that a noisy bundle cannot push out the entries of another. */
export function createLog(): Log {
  const { add: hideSecret, redact } = createRedactor();
  const entries = signal<readonly LogEntry[]>([]);
  const allowEntry = createKeyedRateLimiter({ burst: MAX_ENTRIES_PER_SOURCE, intervalMs: 200 });
  return {
    entries,
    hideSecret,
    redact,
    add({ source, kind, code, message, stack }) {
      if (!allowEntry(source)) return;
      const sourceEntries = entries.peek().filter((entry) => entry.source === source);
      const entry: LogEntry = {
        source,
        kind,
        code,
        message: redact(message).slice(0, MAX_TEXT_LENGTH),
        stack: stack ? redact(stack).slice(0, MAX_TEXT_LENGTH) : undefined,
        time: Date.now(),
        count: 1,
      };
      const last = sourceEntries.at(-1);
      const repeated = last?.message === entry.message ? last : undefined;
      if (repeated) entry.count += repeated.count;
      else console[kind === 'error' ? 'error' : 'warn'](`[${source}]`, entry.message, entry);
      const dropped =
        repeated ?? (sourceEntries.length >= MAX_ENTRIES_PER_SOURCE ? sourceEntries[0] : undefined);
      entries.value = [...entries.peek().filter((old) => old !== dropped), entry];
    },
  };
}

/** Returns the `source` of a bundle's entries. */
export function getLogSource({ type, slug }: { type: string; slug: string }): string {
  return `${type}.${slug}`;
}
