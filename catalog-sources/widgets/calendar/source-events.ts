/** Lists the events of subscribed and imported calendars by day. Each month is worked out when it is first shown. */
import { addMonths, type Day, getToday } from './dates.ts';
import type { CalendarEvent } from './events.ts';
import type { Calendar, Entry } from './ics/calendar.ts';
import { listOccurrences, type Occurrence } from './ics/occurrences.ts';
import { DAY_MS, getStartOfDay, MINUTE_MS } from './ics/values.ts';
import { findMatches } from './matching.ts';
import type { Source } from './sources.ts';
import { formatTiming, type Timing } from './times.ts';

interface Month {
  byDay: Map<number, Occurrence[]>;
  skipped: Entry[];
}

const MAX_CACHED_MONTHS = 24;
/** How far a search looks for a series' next or last occurrence. */
const SEARCH_SPANS_MS = [32, 400, 1500].map((days) => days * DAY_MS);

const months = new WeakMap<Calendar, Map<string, Month>>();

function getMonth(calendar: Calendar, day: Day): Month {
  const first = `${day.slice(0, 8)}01`;
  // The user may have travelled to another time zone.
  const key = `${first} ${new Date(first).getTimezoneOffset()}`;
  const cache = months.get(calendar) ?? new Map<string, Month>();
  months.set(calendar, cache);
  const known = cache.get(key);
  if (known) return known;

  const [from, to] = [Date.parse(first), Date.parse(addMonths(first, 1))];
  const { occurrences, skipped } = listOccurrences(calendar, from, to);
  const byDay: Month['byDay'] = new Map();
  for (const occurrence of occurrences) {
    const end = Math.min(to, Math.max(occurrence.end, occurrence.start + 1));
    for (let wall = Math.max(from, getStartOfDay(occurrence.start)); wall < end; wall += DAY_MS) {
      if (!byDay.get(wall)?.push(occurrence)) byDay.set(wall, [occurrence]);
    }
  }
  if (cache.size >= MAX_CACHED_MONTHS) cache.clear();
  cache.set(key, { byDay, skipped });
  return { byDay, skipped };
}

/** Returns the part of an occurrence that is on a day. A day that it fills has no time. */
function getTiming({ details: { title }, start, end }: Occurrence, day: Day): Timing {
  const [from = 0, to = 0] = [start, end].map((wall) => Math.floor((wall - Date.parse(day)) / MINUTE_MS));
  if (from <= 0 && to >= 1440) return { title };
  if (from < 0) return { title, end: to };
  return { title, start: from, end: to > from ? to : undefined };
}

function toEvent(source: Source, occurrence: Occurrence, day: Day): CalendarEvent {
  const { entry, details, start } = occurrence;
  return {
    ...getTiming(occurrence, day),
    unknownZone: entry.unknownZone,
    id: `${entry.uid}@${start}`,
    day,
    text: details.title,
    rank: 0,
    editedAt: 0,
    source,
    location: details.location,
    link: details.link,
  };
}

/** An event that is in several calendars is listed once. */
export function listSourceEvents(sources: Source[], day: Day): CalendarEvent[] {
  const seen = new Set<string>();
  const events = new Map<string, CalendarEvent>();
  for (const source of sources) {
    for (const occurrence of (source.calendar && getMonth(source.calendar, day).byDay.get(Date.parse(day))) ??
      []) {
      const { start, end, details } = occurrence;
      const identity = [start, end, details.title, details.location].join('\n');
      if (seen.has(identity)) continue;
      seen.add(identity);
      const event = toEvent(source, occurrence, day);
      if (events.has(event.id)) event.id += `-${events.size}`;
      events.set(event.id, event);
    }
  }
  return [...events.values()];
}

/** Lists what could not be read of a calendar, and what is missing from a day's month. */
export function listProblems({ calendar, warning }: Source, day: Day): string[] {
  if (!calendar) return [];
  const [first, ...others] = getMonth(calendar, day).skipped;
  const names = others.length > 0 ? `and ${others.length.toLocaleString()} more repeat` : 'repeats';
  const skipped = first && `“${first.title}” ${names} too often to be shown in this month.`;
  return [...calendar.problems, skipped, warning].filter((problem) => problem !== undefined);
}

/** Returns an entry's next occurrence, or else its last. */
function findNearest(calendar: Calendar, entry: Entry, today: number): Occurrence | undefined {
  const list = (from: number, to: number) =>
    listOccurrences({ ...calendar, entries: [entry] }, from, to).occurrences;
  const [first, last] = [
    Math.max(today, entry.start - 2 * DAY_MS),
    Math.min(today, getLastStart(entry) + 2 * DAY_MS),
  ];
  for (const span of SEARCH_SPANS_MS) {
    const [next] = list(first, first + span);
    if (next) return next;
  }
  for (const span of SEARCH_SPANS_MS) {
    const previous = list(last - span, last).at(-1);
    if (previous) return previous;
  }
  return undefined;
}

function getLastStart({ start, rules = [], dates = [] }: Entry): number {
  const ends = [...rules.map(({ until = Infinity }) => until), ...dates.map(([wall]) => wall)];
  return ends.reduce((a, b) => Math.max(a, b), start);
}

/** Returns the best few matches of each calendar, with one occurrence for a series. */
export function searchSources(sources: Source[], query: string): CalendarEvent[] {
  const today = Date.parse(getToday());
  // Those that are still to come are first, and then past ones from the latest.
  const getDistance = (entry: Entry) =>
    getLastStart(entry) >= today ? Math.max(0, entry.start - today) : 2 ** 50 - getLastStart(entry);
  const events = sources.flatMap((source) => {
    const { calendar } = source;
    if (!calendar) return [];
    const entries = calendar.entries
      .map((entry) => ({ entry, distance: getDistance(entry) }))
      .sort((a, b) => a.distance - b.distance);
    return findMatches(query, entries, ({ entry }) => [entry.title, entry.location ?? '']).flatMap(
      ({ entry }) => {
        const occurrence = findNearest(calendar, entry, today);
        return occurrence
          ? toEvent(source, occurrence, new Date(occurrence.start).toISOString().slice(0, 10))
          : [];
      },
    );
  });
  return [
    ...new Map(events.map((event) => [[event.day, event.title, formatTiming(event)].join(), event])).values(),
  ];
}
