import { type ReadonlySignal, signal } from '@preact/signals';
import { createRateLimiter } from '../common/rate-limit.ts';
import type { LogEntry } from './types.ts';

export interface Log {
  entries: ReadonlySignal<readonly LogEntry[]>;
  add(entry: Omit<LogEntry, 'time' | 'count'>): void;
  /** Applied to every text. It is replaced once a bundle has been given settings, which may hold secrets. */
  redact(text: string): string;
}

const KEPT_A_SOURCE = 50;
const LONGEST_TEXT = 4000;

/** Each source has its own share, so that a noisy bundle cannot push out the entries of another. */
export function createLog(): Log {
  const entries = signal<readonly LogEntry[]>([]);
  const allowances = new Map<string, () => boolean>();
  const log: Log = {
    entries,
    redact: (text) => text,
    add({ source, kind, code, message, stack }) {
      const allowed = allowances.get(source) ?? createRateLimiter(KEPT_A_SOURCE, 5);
      allowances.set(source, allowed);
      if (!allowed()) return;
      const own = entries.peek().filter((entry) => entry.source === source);
      const entry: LogEntry = {
        source,
        kind,
        code,
        message: log.redact(message).slice(0, LONGEST_TEXT),
        stack: stack ? log.redact(stack).slice(0, LONGEST_TEXT) : undefined,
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
  return log;
}

/** The `source` of a bundle's entries. */
export function logSource({ type, slug }: { type: string; slug: string }): string {
  return `${type}.${slug}`;
}
