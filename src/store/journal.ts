import { errorMessage } from '../common/errors.ts';
import type { Database, DatabaseWrite } from './database.ts';
import { safeLocalStorage } from './local-storage.ts';
import { isNewer, VERSION } from './versions.ts';

/** Longer texts would crowd everything else out of `localStorage`, which holds about five million letters. */
const LONGEST = 1_000_000;
const FOLD_AFTER = 300;

/** One value of a bundle's data. Of two writes to a key, the one with the higher `at` wins. */
export interface DataRecord {
  v: number;
  at: number;
  text: string;
}

export type DataWrite = [key: string, at: number, text: string | undefined];

/**
 * A write to IndexedDB can die with the page, and one to `localStorage` cannot. So each write is first noted
 * there, and folded into the database a moment later, by any tab or at the next boot. A note's name holds its
 * `at`, so a note never changes and no tab can remove another's later write.
 */
export interface Journal {
  /** Gives nothing if the write is safe already. Otherwise it went straight to the database, and may fail. */
  write(write: DataWrite): Promise<void> | undefined;
  /** Writes under `prefix` that may not be in the database yet, oldest first. */
  read(prefix: string): DataWrite[];
  discard(prefix: string): void;
  /** Never rejects: what cannot be folded stays in the journal. */
  flush(): Promise<void>;
}

export function toDatabaseWrite([key, at, text]: DataWrite): DatabaseWrite {
  return [key, text === undefined ? text : { v: VERSION, at, text }];
}

/** `onFold` is told why a fold failed, or nothing when one succeeds. */
export function openJournal(name: string, database: Database, onFold: (failure?: string) => void): Journal {
  const prefix = `${name}/journal/${VERSION}/`;
  const ownNotes = new Map<string, string>();
  let timer: ReturnType<typeof setTimeout> | undefined;

  // Notes are not touched without a real database: folding them into memory would lose them.
  const notes = (under: string): { note: string; key: string; at: number }[] =>
    (database.durable ? safeLocalStorage.keys(prefix + under) : [])
      .map((note) => {
        const cut = note.lastIndexOf('@');
        return { note, key: note.slice(prefix.length, cut), at: Number(note.slice(cut + 1)) };
      })
      .filter(({ key, at }) => key.startsWith('data/') && at > 0)
      .sort((a, b) => a.at - b.at);

  /** A note holds `=` and the text, or `-` for a removal. */
  function writeIn({ note, key, at }: { note: string; key: string; at: number }): DataWrite[] {
    const stored = safeLocalStorage.get(note) ?? '';
    return /^(=|-$)/.test(stored) ? [[key, at, stored === '-' ? undefined : stored.slice(1)]] : [];
  }

  function remove({ note, key }: { note: string; key: string }): void {
    safeLocalStorage.set(note, undefined);
    if (ownNotes.get(key) === note) ownNotes.delete(key);
  }

  async function flush(): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    const due = notes('');
    if (due.length === 0) return;
    try {
      await database.update(
        due.map(({ key }) => key),
        (stored) =>
          due.flatMap((note, index) => {
            const record = stored[index] as DataRecord | undefined;
            return isNewer(record) || Number(record?.at) >= note.at ? [] : writeIn(note).map(toDatabaseWrite);
          }),
      );
      due.forEach(remove);
      onFold();
    } catch (error) {
      onFold(errorMessage(error));
    }
  }

  async function writeThrough(write: DataWrite): Promise<void> {
    const [key, at] = write;
    const hold = (event: Event): void => event.preventDefault();
    if (database.durable) globalThis.addEventListener?.('beforeunload', hold);
    try {
      await database.write([toDatabaseWrite(write)]);
      for (const note of notes(key)) if (note.key === key && note.at < at) remove(note);
    } finally {
      globalThis.removeEventListener?.('beforeunload', hold);
    }
  }

  return {
    write(write) {
      const [key, at, text] = write;
      const note = `${prefix}${key}@${at}`;
      const fits = database.durable && key.length + (text?.length ?? 0) <= LONGEST;
      if (!fits || !safeLocalStorage.set(note, text === undefined ? '-' : `=${text}`))
        return writeThrough(write);
      const older = ownNotes.get(key);
      if (older) safeLocalStorage.set(older, undefined);
      ownNotes.set(key, note);
      timer ??= setTimeout(flush, FOLD_AFTER);
      return undefined;
    },
    read: (under) => notes(under).flatMap(writeIn),
    discard: (under) => notes(under).forEach(remove),
    flush,
  };
}
