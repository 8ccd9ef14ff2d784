import { tryOrUndefined } from '../../common/errors.ts';
import type { ViewTarget } from '../../services/types.ts';

/**
 * Remembers, across reloads, which views must not be started until the user retries. Keys come from
 * `crashKey`.
 */
export interface CrashGuard {
  isBlocked(key: string, revision: string): boolean;
  block(key: string, revision: string): void;
  unblock(key: string): void;
  /**
   * Records that a view is starting, and returns a function that clears the record. In browsers where an
   * endless loop freezes the page too, this is the only evidence that the next boot has.
   */
  markStarting(key: string, revision: string): () => void;
}

interface CrashRecord {
  version: 1;
  revision: string;
  /** When the record takes effect. A page that is still running removes it before then. */
  from: number;
}

const CLEAR_AFTER_MS = 3000;
const ASSUME_FROZEN_AFTER_MS = 5000;

/**
 * If frames have their own process, the watchdog can run, and a page that died is no evidence against a
 * widget.
 */
const hasFrameProcessIsolation = (): boolean =>
  /Chrome\//.test(navigator.userAgent) && !/Android/.test(navigator.userAgent);

export function createCrashGuard(namespace: string, signal: AbortSignal): CrashGuard {
  const toStorageKey = (key: string): string => `deskshop:${namespace}:held:${key}`;
  const bootedAt = Date.now();
  const starts = new Map<string, () => void>();
  function clearStarts(): void {
    for (const end of [...starts.values()]) end();
  }
  // A hidden page may be killed without any further event.
  for (const type of ['pagehide', 'visibilitychange']) {
    addEventListener(type, clearStarts, { signal });
  }

  function write(key: string, record?: CrashRecord): void {
    try {
      if (record) localStorage.setItem(toStorageKey(key), JSON.stringify(record));
      else localStorage.removeItem(toStorageKey(key));
    } catch {
      // With no storage, nothing is restored at the next boot either.
    }
  }

  return {
    isBlocked(key, revision) {
      const record = tryOrUndefined((): Partial<CrashRecord> | null =>
        JSON.parse(localStorage.getItem(toStorageKey(key)) ?? '{}'),
      );
      return record?.revision === revision && Number(record.from) <= bootedAt;
    },
    block(key, revision) {
      starts.get(key)?.();
      write(key, { version: 1, revision, from: 0 });
    },
    unblock: (key) => write(key),
    markStarting(key, revision) {
      if (hasFrameProcessIsolation()) return () => {};
      const end = (): void => {
        clearTimeout(timer);
        if (starts.get(key) !== end) return;
        starts.delete(key);
        write(key);
      };
      const timer = setTimeout(end, CLEAR_AFTER_MS);
      starts.set(key, end);
      write(key, { version: 1, revision, from: Date.now() + ASSUME_FROZEN_AFTER_MS });
      return end;
    },
  };
}

export function getCrashKey({ cardId, view = '' }: ViewTarget): string {
  return `${cardId}/${view}`;
}
