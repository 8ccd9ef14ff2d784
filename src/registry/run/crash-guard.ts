import { tryOrUndefined } from '../../common/errors.ts';
import type { ViewTarget } from '../../services/types.ts';

/**
 * Remembers, across reloads, which views must not be started until the user retries. Keys come from
 * `getCrashKey`.
 */
export interface CrashGuard {
  isBlocked(key: string, revision: string): boolean;
  /** With `from`, the view is blocked only in pages that open from that time on. */
  block(key: string, revision: string, from?: number): void;
  unblock(key: string): void;
}

interface CrashRecord {
  version: 1;
  revision: string;
  /** When the record takes effect. A page that is still running removes it before then. */
  from: number;
}

export function createCrashGuard(namespace: string): CrashGuard {
  const toStorageKey = (key: string): string => `deskshop:${namespace}:held:${key}`;
  const bootedAt = Date.now();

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
    block: (key, revision, from = 0) => write(key, { version: 1, revision, from }),
    unblock: (key) => write(key),
  };
}

export function getCrashKey({ cardId, view = '' }: ViewTarget): string {
  return `${cardId}/${view}`;
}
