import { errorMessage } from '../common/errors.ts';
import type { Database } from './database.ts';
import { listKeysToRead, type RecordWrite, resolveWrites, toDatabaseWrites } from './envelope.ts';
import { safeLocalStorage } from './local-storage.ts';
import { findRecordType } from './record-types.ts';

/** A longer text would leave too little room in `localStorage`, which holds about five million characters. */
const MAX_ENTRY_LENGTH = 1_000_000;
const FLUSH_DELAY_MS = 300;

/**
 * A write-ahead log. A write to IndexedDB is lost if the page closes first, but a write to `localStorage` is
 * synchronous. So each write first becomes an entry in `localStorage`, and is flushed to the database shortly
 * afterwards, by any tab or at the next start. An entry's storage key includes its `at`, so an entry never
 * changes and no tab can remove another tab's later write.
 */
export interface Journal {
  /**
   * Returns `undefined` if the write is safe in the journal. Otherwise the write goes straight to the
   * database, and the returned promise rejects if that fails. `base` is the `at` of the value that it replaces.
   */
  write(write: RecordWrite, base?: number): Promise<void> | undefined;
  /** Returns the writes under `prefix` that may not be in the database yet, oldest first. */
  read(prefix: string): RecordWrite[];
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

/** `onFlush` is called after each flush, with the reason if it failed. */
export function openJournal(
  name: string,
  database: Database,
  deviceId: string,
  onFlush: (failure?: string) => void,
): Journal {
  const prefix = `${name}/journal/`;
  /** An entry's key includes its record's version, so that an older Deskshop leaves it alone. */
  const toStorageKey = (key: string, at: number): string =>
    `${prefix}${findRecordType(key)?.version}/${key}@${at}`;
  /** This tab's latest entry for each database key, as its storage key. */
  const ownEntries = new Map<string, string>();
  let timer: ReturnType<typeof setTimeout> | undefined;

  // Without a durable database the entries are ignored, because flushing them into memory would lose them.
  const listEntries = (keyPrefix: string): JournalEntry[] =>
    (database.durable ? safeLocalStorage.keys(prefix) : [])
      .map((storageKey) => {
        const separator = storageKey.lastIndexOf('@');
        return {
          storageKey,
          key: storageKey.slice(storageKey.indexOf('/', prefix.length) + 1, separator),
          at: Number(storageKey.slice(separator + 1)),
        };
      })
      .filter(
        ({ storageKey, key, at }) =>
          key.startsWith(keyPrefix) && at > 0 && storageKey === toStorageKey(key, at),
      )
      .sort((a, b) => a.at - b.at);

  /** An entry holds `=` followed by the text, or `-` for a removal. Returns no write if it holds neither. */
  function readEntry({ storageKey, key, at }: JournalEntry): RecordWrite[] {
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
      // Entries are read inside the transaction, because one that was discarded meanwhile must not be written.
      const latest = [...new Map(pending.map((entry) => [entry.key, entry])).values()];
      await database.update(listKeysToRead(latest.map(({ key }) => key)), (stored) =>
        latest.flatMap((entry, index) =>
          resolveWrites(deviceId, readEntry(entry), stored.slice(2 * index, 2 * index + 2)),
        ),
      );
      pending.forEach(remove);
      onFlush();
    } catch (error) {
      onFlush(errorMessage(error));
    }
  }

  /** It does not read the stored record first, because a transaction that waits for a read dies with the page. */
  async function writeThrough(write: RecordWrite, base?: number): Promise<void> {
    const [key, at] = write;
    const confirmUnload = (event: Event): void => event.preventDefault();
    if (database.durable) globalThis.addEventListener?.('beforeunload', confirmUnload);
    try {
      await database.write(toDatabaseWrites(deviceId, write, base));
      for (const entry of listEntries(key)) if (entry.key === key && entry.at < at) remove(entry);
    } finally {
      globalThis.removeEventListener?.('beforeunload', confirmUnload);
    }
  }

  return {
    write(write, base) {
      const [key, at, text] = write;
      const storageKey = toStorageKey(key, at);
      const fits = database.durable && key.length + (text?.length ?? 0) <= MAX_ENTRY_LENGTH;
      if (!fits || !safeLocalStorage.set(storageKey, text === undefined ? '-' : `=${text}`))
        return writeThrough(write, base);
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
