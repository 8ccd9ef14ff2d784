import { type ReadonlySignal, signal } from '@preact/signals';
import { createKeyedRateLimiter } from '../common/rate-limit.ts';
import { createRedactor } from './redactor.ts';
import type { LogEntry } from './types.ts';

export interface Log {
  entries: ReadonlySignal<readonly LogEntry[]>;
  add(entry: Omit<LogEntry, 'time' | 'count'>): void;
  /** Keeps a secret out of every later entry. */
  hideSecret(secret: string): void;
  /** Hides those secrets in a text that is shown elsewhere. */
  redact(text: string): string;
}

const KEPT_A_SOURCE = 50;
const LONGEST_TEXT = 4000;

/** Each source has its own share, so that a noisy bundle cannot push out the entries of another. */
export function createLog(): Log {
  const { add: hideSecret, redact } = createRedactor();
  const entries = signal<readonly LogEntry[]>([]);
  const allowEntry = createKeyedRateLimiter({ burst: KEPT_A_SOURCE, intervalMs: 200 });
  return {
    entries,
    hideSecret,
    redact,
    add({ source, kind, code, message, stack }) {
      if (!allowEntry(source)) return;
      const own = entries.peek().filter((entry) => entry.source === source);
      const entry: LogEntry = {
        source,
        kind,
        code,
        message: redact(message).slice(0, LONGEST_TEXT),
        stack: stack ? redact(stack).slice(0, LONGEST_TEXT) : undefined,
        time: Date.now(),
        count: 1,
      };
      const last = own.at(-1);
      const repeated = last?.message === entry.message ? last : undefined;
      if (repeated) entry.count += repeated.count;
      else console[kind === 'error' ? 'error' : 'warn'](`[${source}]`, entry.message, entry);
      const dropped = repeated ?? (own.length >= KEPT_A_SOURCE ? own[0] : undefined);
      entries.value = [...entries.peek().filter((old) => old !== dropped), entry];
    },
  };
}

/** The `source` of a bundle's entries. */
export function logSource({ type, slug }: { type: string; slug: string }): string {
  return `${type}.${slug}`;
}
