/** Lists what a calendar's entries put in a range of time. */
import { createBudget, RuleError, type Spend } from './budget.ts';
import type { Calendar, Details, Entry } from './calendar.ts';
import { expandRule, type Rule } from './recurrence.ts';
import { DAY_MS, type Duration, getStartOfDay } from './values.ts';
import { createZone, findIanaZone, fromInstant, LOCAL, toInstant, UTC, type Zone } from './zones.ts';

export interface Occurrence {
  entry: Entry;
  details: Details;
  /** Wall times on the user's clock. The end is not included. */
  start: number;
  end: number;
}

/** No two zones are further apart. */
const MARGIN_MS = 2 * DAY_MS;
/** An occurrence takes about as long as this many steps of a rule. */
const OCCURRENCE_STEPS = 4;
const MAX_OCCURRENCES = 20_000;

const definedZones = new WeakMap<object, Zone>();

function findZone({ zones }: Calendar, id: string): Zone | undefined {
  const observances = zones[id];
  if (!observances) return findIanaZone(id);
  if (!definedZones.has(observances)) definedZones.set(observances, createZone(observances));
  return definedZones.get(observances);
}

const getLength = ([days, milliseconds]: Duration) => days * DAY_MS + milliseconds;

/** Returns the starts in a range, before exceptions and changes, each with its duration if it has its own. */
function listStarts(entry: Entry, from: number, to: number, spend: Spend): Map<number, Duration | undefined> {
  const expand = (rules: Rule[] = []) =>
    rules.flatMap((rule) => [...expandRule(rule, entry.start, from, to, spend)]);
  const starts = new Map<number, Duration | undefined>();
  // A series that ends before it begins is what some publishers leave of one that was deleted.
  const isEmpty = entry.rules?.every(({ until = Infinity }) => until < entry.start);
  if (!isEmpty && entry.start >= from && entry.start <= to) starts.set(entry.start, undefined);
  for (const wall of expand(entry.rules)) starts.set(entry.isAllDay ? getStartOfDay(wall) : wall, undefined);
  for (const [wall, duration] of entry.dates ?? []) {
    if (wall + (duration ? getLength(duration) : 0) >= from && wall <= to) starts.set(wall, duration);
  }
  for (const wall of expand(entry.exceptRules)) starts.delete(wall);
  return starts;
}

function expandEntry(calendar: Calendar, entry: Entry, from: number, to: number, spend: Spend): Occurrence[] {
  const known = entry.zone === undefined ? undefined : findZone(calendar, entry.zone);
  // Another device's browser may have known a zone that this one does not.
  const shown = entry.zone && !known ? { ...entry, unknownZone: entry.zone } : entry;
  const zone = known ?? UTC;
  const toLocal = (instant: number) => (known ? fromInstant(instant, LOCAL) : instant);
  const spans = [{ from: -Infinity, shift: 0, details: entry }, ...(entry.changes ?? [])];

  const listedCount = [entry.dates, entry.exceptTimes, entry.exceptDays].reduce(
    (sum, list) => sum + (list?.length ?? 0),
    0,
  );

  return spans.flatMap(({ from: spanStart, shift, details }, index) => {
    if (!details) return [];
    const first = Math.max(spanStart, from - shift - getLength(details.duration) - MARGIN_MS);
    const last = Math.min((spans[index + 1]?.from ?? Infinity) - 1, to - shift + MARGIN_MS);
    const starts = listStarts(entry, first, last, spend);
    const [exceptTimes, exceptDays] = [entry.exceptTimes, entry.exceptDays].map((walls) =>
      walls?.filter((wall) => wall > first - DAY_MS && wall < last + DAY_MS),
    );
    spend(starts.size * OCCURRENCE_STEPS + listedCount / 100);
    return [...starts].flatMap(([wall, own]) => {
      const isSameInstant = (other: number) =>
        Math.abs(other - wall) < DAY_MS && toInstant(other, zone) === toInstant(wall, zone);
      if (wall < spanStart || exceptDays?.includes(getStartOfDay(wall)) || exceptTimes?.some(isSameInstant))
        return [];
      const [days, milliseconds] = own ?? details.duration;
      const start = toLocal(toInstant(wall + shift, zone));
      const end = toLocal(toInstant(wall + shift + days * DAY_MS, zone) + milliseconds);
      // When the clocks go back, an event can end at an earlier time than it starts.
      return start < to && (end > from || start >= from)
        ? { entry: shown, details, start, end: Math.max(start, end) }
        : [];
    });
  });
}

/**
 * Lists the occurrences that overlap a range of the user's wall time. `skipped` has the series that were too much
 * work. Single events are never skipped.
 */
export function listOccurrences(
  calendar: Calendar,
  from: number,
  to: number,
): { occurrences: Occurrence[]; skipped: Entry[] } {
  const startSpending = createBudget();
  const found: { entry: Entry; own: Occurrence[] }[] = [];
  const skipped: Entry[] = [];
  for (const entry of calendar.entries) {
    const isSingle = !entry.rules && !entry.dates;
    if (
      isSingle &&
      (entry.start > to + MARGIN_MS || entry.start + getLength(entry.duration) < from - MARGIN_MS)
    )
      continue;
    try {
      found.push({ entry, own: expandEntry(calendar, entry, from, to, startSpending()) });
    } catch (error) {
      if (!(error instanceof RuleError)) throw error;
      skipped.push(entry);
    }
  }
  // If there are too many, the busiest series are the ones to go.
  const occurrences: Occurrence[] = [];
  for (const { entry, own } of found.sort((a, b) => a.own.length - b.own.length)) {
    if (own.length > 1 && occurrences.length + own.length > MAX_OCCURRENCES) skipped.push(entry);
    else occurrences.push(...own);
  }
  return { occurrences: occurrences.sort((a, b) => a.start - b.start), skipped };
}
