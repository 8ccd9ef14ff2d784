/** Keeps the calendars that the user imported from files. */
import { isSameCalendar, openCopies, type StoredCopy } from './copies.ts';
import type { Calendar } from './ics/calendar.ts';
import { readCalendar } from './ics/read.ts';
import type { Source } from './sources.ts';
import { deriveId, type Store } from './storage.ts';

interface Imports {
  list(): Source[];
  /** Reads storage again. */
  load(): Promise<void>;
  /** Resolves to a sentence that says what was done. Errors are meant for the user. */
  add(file: File): Promise<string>;
  /** Returns a function that undoes it. */
  remove(key: string): () => void;
}

const MAX_FILE_MIB = 50;

const listUids = ({ entries }: Calendar) => new Set(entries.map(({ uid }) => uid));

export function countEvents(calendar: Calendar): string {
  const { size } = listUids(calendar);
  return `${size.toLocaleString()} ${size === 1 ? 'event' : 'events'}`;
}

/** The newer file's events replace those with the same UID, and the others stay. */
function merge(older: Calendar, newer: Calendar): Calendar {
  const uids = listUids(newer);
  const entries = [...older.entries.filter(({ uid }) => !uids.has(uid)), ...newer.entries];
  return { ...newer, entries, zones: { ...older.zones, ...newer.zones } };
}

export function openImports(store: Store, onChange: () => void): Imports {
  const copies = openCopies(store);
  let sources: Source[] = [];
  let loads = 0;

  async function loadSource(id: string): Promise<Source> {
    const source = { key: `import:${id}`, name: 'Imported calendar', reminds: true, isImported: true };
    try {
      const calendar = await copies.load(source.key);
      return { ...source, name: calendar?.name ?? source.name, calendar };
    } catch {
      return { ...source, failure: 'What was saved of it is damaged. Remove it, and import the file again.' };
    }
  }

  async function load(): Promise<void> {
    const ids = [...store.list('import:').keys()];
    if (ids.length === 0 && sources.length === 0) return;
    const number = ++loads;
    const loaded = await Promise.all(ids.map(loadSource));
    if (number !== loads) return;
    sources = loaded.sort((a, b) => a.name.localeCompare(b.name) || (a.key < b.key ? -1 : 1));
    onChange();
  }

  return {
    list: () => sources,
    load,
    async add(file) {
      if (file.size > MAX_FILE_MIB * 2 ** 20)
        throw new Error(`This file is larger than ${MAX_FILE_MIB} MiB.`);
      const read = readCalendar(new Uint8Array(await file.arrayBuffer()));
      if (read.entries.length === 0)
        throw new Error(['This calendar has no events.', ...read.problems].join(' '));
      // A browser numbers a file that is downloaded again, as in "Term (1).ics".
      const calendar = {
        ...read,
        name: read.name || file.name.replace(/( ?\(\d+\))?\.\w+$/, '') || 'Calendar',
      };
      // The key comes from the events, so two devices that import the same file agree on it.
      const key = `import:${deriveId(JSON.stringify(calendar.entries))}`;
      const uids = listUids(calendar);
      await load();
      // Unrelated calendars may count their UIDs from 1, so a shared UID alone does not make them the same.
      const earlier = sources.find(
        (source) =>
          source.key === key ||
          (source.name === calendar.name && source.calendar?.entries.some(({ uid }) => uids.has(uid))),
      );
      const merged = earlier?.calendar
        ? { ...merge(earlier.calendar, calendar), name: earlier.name }
        : calendar;
      if (isSameCalendar(earlier?.calendar, merged)) return `“${merged.name}” was here already.`;
      if (!(await copies.save(earlier?.key ?? key, merged))) throw new Error('Storage is full.');
      await load();
      return `${earlier ? 'Updated' : 'Imported'} ${countEvents(calendar)}.`;
    },
    remove(key) {
      const copy = store.get<StoredCopy>(key);
      store.remove(key);
      void load();
      return () => {
        if (copy) store.set(key, copy);
        void load();
      };
    },
  };
}
