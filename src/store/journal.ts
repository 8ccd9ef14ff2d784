import { messageOf } from '../bundle/errors.ts';
import type { Change, Database } from './database.ts';
import { local } from './local.ts';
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

export type Write = [key: string, at: number, text: string | undefined];

/**
 * A write to IndexedDB can die with the page, and one to `localStorage` cannot. So each write is first noted
 * there, and folded into the database a moment later, by any tab or at the next boot. A note's name holds its
 * `at`, so a note never changes and no tab can remove another's later write.
 */
export interface Journal {
  /** Gives nothing if the write is safe already. Otherwise it went straight to the database, and may fail. */
  write(write: Write): Promise<void> | undefined;
  /** Writes under `prefix` that may not be in the database yet, oldest first. */
  read(prefix: string): Write[];
  discard(prefix: string): void;
  /** Never rejects: what cannot be folded stays in the journal. */
  fold(): Promise<void>;
}

export function dataChange([key, at, text]: Write): Change {
  return [key, text === undefined ? text : { v: VERSION, at, text }];
}

/** `onFold` is told why a fold failed, or nothing when one succeeds. */
export function openJournal(name: string, database: Database, onFold: (failure?: string) => void): Journal {
  const prefix = `${name}/journal/${VERSION}/`;
  const ownNotes = new Map<string, string>();
  let timer: ReturnType<typeof setTimeout> | undefined;

  // Notes are not touched without a real database: folding them into memory would lose them.
  const notes = (under: string): { note: string; key: string; at: number }[] =>
    (database.durable ? local.keys(prefix + under) : [])
      .map((note) => {
        const cut = note.lastIndexOf('@');
        return { note, key: note.slice(prefix.length, cut), at: Number(note.slice(cut + 1)) };
      })
      .filter(({ key, at }) => key.startsWith('data/') && at > 0)
      .sort((a, b) => a.at - b.at);

  /** A note holds `=` and the text, or `-` for a removal. */
  function writeIn({ note, key, at }: { note: string; key: string; at: number }): Write[] {
    const stored = local.get(note) ?? '';
    return /^(=|-$)/.test(stored) ? [[key, at, stored === '-' ? undefined : stored.slice(1)]] : [];
  }

  function remove({ note, key }: { note: string; key: string }): void {
    local.set(note, undefined);
    if (ownNotes.get(key) === note) ownNotes.delete(key);
  }

  async function fold(): Promise<void> {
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
            return isNewer(record) || Number(record?.at) >= note.at ? [] : writeIn(note).map(dataChange);
          }),
      );
      due.forEach(remove);
      onFold();
    } catch (error) {
      onFold(messageOf(error));
    }
  }

  async function writeThrough(write: Write): Promise<void> {
    const [key, at] = write;
    const hold = (event: Event): void => event.preventDefault();
    if (database.durable) globalThis.addEventListener?.('beforeunload', hold);
    try {
      await database.write([dataChange(write)]);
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
      if (!fits || !local.set(note, text === undefined ? '-' : `=${text}`)) return writeThrough(write);
      const older = ownNotes.get(key);
      if (older) local.set(older, undefined);
      ownNotes.set(key, note);
      timer ??= setTimeout(fold, FOLD_AFTER);
      return undefined;
    },
    read: (under) => notes(under).flatMap(writeIn),
    discard: (under) => notes(under).forEach(remove),
    fold,
  };
}
