import { errorMessage } from '../common/errors.ts';
import type { Database, DatabaseWrite } from './database.ts';
import { safeLocalStorage } from './local-storage.ts';
import { isNewer, VERSION } from './versions.ts';

/** A longer text would leave too little room in `localStorage`, which holds about five million characters. */
const MAX_ENTRY_LENGTH = 1_000_000;
const FLUSH_DELAY_MS = 300;

/** One value of a bundle's data. Of two writes to a key, the one with the higher `at` wins. */
export interface DataRecord {
  v: number;
  at: number;
  text: string;
}

export type DataWrite = [key: string, at: number, text: string | undefined];

/**
 * A write-ahead log. A write to IndexedDB is lost if the page closes first, but a write to `localStorage` is
 * synchronous. So each write first becomes an entry in `localStorage`, and is flushed to the database shortly
 * afterwards, by any tab or at the next start. An entry's storage key includes its `at`, so an entry never
 * changes and no tab can remove another tab's later write.
 */
export interface Journal {
  /**
   * Returns `undefined` if the write is safe in the journal. Otherwise the write goes straight to the
   * database, and the returned promise rejects if that fails.
   */
  write(write: DataWrite): Promise<void> | undefined;
  /** Returns the writes under `prefix` that may not be in the database yet, oldest first. */
  read(prefix: string): DataWrite[];
  discard(prefix: string): void;
  /** Moves the entries to the database. It never rejects: if it fails, they stay in the journal. */
  flush(): Promise<void>;
}

interface JournalEntry {
  /** The entry's own key in `localStorage`. */
  storageKey: string;
  /** The database key that it writes to. */
  key: string;
  at: number;
}

export function toDatabaseWrite([key, at, text]: DataWrite): DatabaseWrite {
  return [key, text === undefined ? text : { v: VERSION, at, text }];
}

/** `onFlush` is called after each flush, with the reason if it failed. */
export function openJournal(name: string, database: Database, onFlush: (failure?: string) => void): Journal {
  const prefix = `${name}/journal/${VERSION}/`;
  /** This tab's latest entry for each database key, as its storage key. */
  const ownEntries = new Map<string, string>();
  let timer: ReturnType<typeof setTimeout> | undefined;

  // Without a durable database the entries are ignored, because flushing them into memory would lose them.
  const listEntries = (keyPrefix: string): JournalEntry[] =>
    (database.durable ? safeLocalStorage.keys(prefix + keyPrefix) : [])
      .map((storageKey) => {
        const separator = storageKey.lastIndexOf('@');
        return {
          storageKey,
          key: storageKey.slice(prefix.length, separator),
          at: Number(storageKey.slice(separator + 1)),
        };
      })
      .filter(({ key, at }) => key.startsWith('data/') && at > 0)
      .sort((a, b) => a.at - b.at);

  /** An entry holds `=` followed by the text, or `-` for a removal. Returns no write if it holds neither. */
  function readEntry({ storageKey, key, at }: JournalEntry): DataWrite[] {
    const stored = safeLocalStorage.get(storageKey) ?? '';
    return /^(=|-$)/.test(stored) ? [[key, at, stored === '-' ? undefined : stored.slice(1)]] : [];
  }

  function remove({ storageKey, key }: JournalEntry): void {
    safeLocalStorage.set(storageKey, undefined);
    if (ownEntries.get(key) === storageKey) ownEntries.delete(key);
  }

  async function flush(): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    const pending = listEntries('');
    if (pending.length === 0) return;
    try {
      await database.update(
        pending.map(({ key }) => key),
        (stored) =>
          pending.flatMap((entry, index) => {
            const record = stored[index] as DataRecord | undefined;
            return isNewer(record) || Number(record?.at) >= entry.at
              ? []
              : readEntry(entry).map(toDatabaseWrite);
          }),
      );
      pending.forEach(remove);
      onFlush();
    } catch (error) {
      onFlush(errorMessage(error));
    }
  }

  async function writeThrough(write: DataWrite): Promise<void> {
    const [key, at] = write;
    const confirmUnload = (event: Event): void => event.preventDefault();
    if (database.durable) globalThis.addEventListener?.('beforeunload', confirmUnload);
    try {
      await database.write([toDatabaseWrite(write)]);
      for (const entry of listEntries(key)) if (entry.key === key && entry.at < at) remove(entry);
    } finally {
      globalThis.removeEventListener?.('beforeunload', confirmUnload);
    }
  }

  return {
    write(write) {
      const [key, at, text] = write;
      const storageKey = `${prefix}${key}@${at}`;
      const fits = database.durable && key.length + (text?.length ?? 0) <= MAX_ENTRY_LENGTH;
      if (!fits || !safeLocalStorage.set(storageKey, text === undefined ? '-' : `=${text}`))
        return writeThrough(write);
      const older = ownEntries.get(key);
      if (older) safeLocalStorage.set(older, undefined);
      ownEntries.set(key, storageKey);
      timer ??= setTimeout(flush, FLUSH_DELAY_MS);
      return undefined;
    },
    read: (keyPrefix) => listEntries(keyPrefix).flatMap(readEntry),
    discard: (keyPrefix) => listEntries(keyPrefix).forEach(remove),
    flush,
  };
}
