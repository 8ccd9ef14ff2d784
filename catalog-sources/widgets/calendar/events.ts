import type { Day } from './dates.ts';
import type { Source } from './sources.ts';
import { deriveId, type Store } from './storage.ts';
import { parseTiming, type Timing, usesTwelveHours } from './times.ts';

/** Only the typed text is stored. The time is read from it, so that a merge cannot make the two disagree. */
interface StoredEvent {
  day: Day;
  text: string;
  /** Orders the events that have no time, or the same time. */
  rank: number;
  editedAt: number;
}

export interface CalendarEvent extends StoredEvent, Timing {
  id: string;
  /** The calendar of an event that the user cannot edit. */
  source?: Source;
  location?: string;
  link?: string;
}

const USES_HALVES = usesTwelveHours();

/**
 * Version 1.0.0 kept a day's notes as the lines of one text. An edited line is replaced by an event with the
 * same id, which two devices derive alike.
 */
function readOldNotes(store: Store, day: Day): [string, StoredEvent][] {
  const lines = store.get<{ text: string }>(`note:${day}`)?.text.split('\n') ?? [];
  return lines.filter(Boolean).map((text, rank, all) => {
    const copy = all.slice(0, rank).filter((other) => other === text).length;
    return [deriveId(`${day} ${copy} ${text}`), { day, text, rank, editedAt: 0 }];
  });
}

export const compareEvents = (a: CalendarEvent, b: CalendarEvent): number =>
  (a.start ?? -1) - (b.start ?? -1) || a.rank - b.rank || (a.id < b.id ? -1 : 1);

/** Reads storage once, and returns a function that lists a day's events: those with no time, and then by time. */
export function loadEvents(store: Store): { days: Day[]; on(day: Day): CalendarEvent[] } {
  const stored = store.list<StoredEvent>('event:');
  const byDay = new Map<Day, [string, StoredEvent][]>();
  for (const [id, event] of stored) {
    byDay.set(event.day, [...(byDay.get(event.day) ?? []), [id, event]]);
  }
  const isReplaced = (id: string) => stored.has(id) || store.isNewer(`event:${id}`);
  return {
    days: [...new Set([...byDay.keys(), ...store.list('note:').keys()])].sort(),
    on: (day) =>
      [...readOldNotes(store, day).filter(([id]) => !isReplaced(id)), ...(byDay.get(day) ?? [])]
        .map(([id, event]) => ({ ...event, id, ...parseTiming(event.text, USES_HALVES) }))
        .sort(compareEvents),
  };
}

/** Adds or changes an event. Blank text deletes it. Returns `false` if it could not be saved. */
export function saveEvent(store: Store, day: Day, id: string, text: string): boolean {
  const key = `event:${id}`;
  const events = loadEvents(store).on(day);
  const rank =
    events.find((event) => event.id === id)?.rank ??
    Math.max(Date.now(), ...events.map((event) => event.rank + 1));
  if (text.trim()) return store.set(key, { day, text, rank, editedAt: Date.now() });
  if (!deleteOldLine(store, day, id)) return false;
  for (const name of [key, `reminder:${id}`]) store.remove(name);
  return true;
}

/** The line is deleted from the text itself, so that restoring a backup of that text brings it back. */
function deleteOldLine(store: Store, day: Day, id: string): boolean {
  const notes = readOldNotes(store, day);
  const deletedText = notes.find(([noteId]) => noteId === id)?.[1].text;
  if (deletedText === undefined) return true;
  // The ids of identical lines would shift, so those that an event has replaced go too.
  const lines = notes.map(([noteId, { text }]) =>
    noteId === id || (text === deletedText && store.get(`event:${noteId}`)) ? '' : text,
  );
  if (lines.some(Boolean)) return store.set(`note:${day}`, { text: lines.join('\n') });
  store.remove(`note:${day}`);
  return true;
}

/** Returns a time of an event's day, in milliseconds since 1970. */
export function toTimestamp(day: Day, minutes: number): number {
  return new Date(`${day}T00:00`).setHours(0, minutes);
}
