/** A date as `YYYY-MM-DD`. Date arithmetic is done in UTC, where all days have the same length. */
export type Day = string;

export type Unit = 'day' | 'weekday' | 'week' | 'month' | 'year';

export interface Repeat {
  unit: Unit;
  count: number;
  /** The first due date. Later ones are counted from it, so that the 31st stays the 31st after February. */
  from: Day;
}

export interface Schedule {
  due?: Day;
  repeat?: Repeat;
}

const DAY_MS = 86_400_000;

export const toDay = (year: number, month: number, date: number): Day =>
  new Date(Date.UTC(year, month, date)).toISOString().slice(0, 10);

export function getToday(): Day {
  const now = new Date();
  return toDay(now.getFullYear(), now.getMonth(), now.getDate());
}

/** Returns 0 for Sunday, up to 6 for Saturday. */
export const getWeekday = (day: Day): number => new Date(day).getUTCDay();

const countDays = (from: Day, to: Day) => (Date.parse(to) - Date.parse(from)) / DAY_MS;

/** A month that is too short to have the same day gives its last day. */
export function addUnits(day: Day, count: number, unit: Exclude<Unit, 'weekday'>): Day {
  const start = new Date(day);
  const [year, month, date] = [start.getUTCFullYear(), start.getUTCMonth(), start.getUTCDate()];
  if (unit === 'day' || unit === 'week') return toDay(year, month, date + count * (unit === 'week' ? 7 : 1));
  const target = month + count * (unit === 'year' ? 12 : 1);
  return toDay(year, target, Math.min(date, new Date(Date.UTC(year, target + 1, 0)).getUTCDate()));
}

export function skipWeekend(day: Day): Day {
  return getWeekday(day) % 6 === 0 ? skipWeekend(addUnits(day, 1, 'day')) : day;
}

/** Returns the first date of a repeat that is after both `due` and `today`. Missed dates do not pile up. */
export function getNextDue({ unit, count, from }: Repeat, due: Day, today: Day): Day {
  const after = due > today ? due : today;
  if (unit === 'weekday') return skipWeekend(addUnits(after, 1, 'day'));
  const maxDays = { day: 1, week: 7, month: 31, year: 366 }[unit] * count;
  let steps = Math.max(0, Math.floor(countDays(from, after) / maxDays));
  while (addUnits(from, steps * count, unit) <= after) steps++;
  return addUnits(from, steps * count, unit);
}

export function describeRepeat({ unit, count }: Pick<Repeat, 'unit' | 'count'>): string {
  return count === 1 ? `Every ${unit}` : `Every ${count} ${unit}s`;
}

export function describeDay(day: Day, today: Day): string {
  const days = countDays(today, day);
  const options: Intl.DateTimeFormatOptions =
    days > 0 && days < 7
      ? { weekday: 'long' }
      : {
          month: 'short',
          day: 'numeric',
          year: day.slice(0, 4) === today.slice(0, 4) ? undefined : 'numeric',
        };
  const text =
    Math.abs(days) <= 1
      ? new Intl.RelativeTimeFormat(undefined, { numeric: 'auto' }).format(days, 'day')
      : new Date(day).toLocaleDateString(undefined, { ...options, timeZone: 'UTC' });
  return text.replace(/^./, (letter) => letter.toLocaleUpperCase());
}

/** Returns text such as "Tomorrow · Every week", or nothing for an item with no date. */
export function describeSchedule({ due, repeat, done }: Schedule & { done?: boolean }, today: Day): string {
  if (!due) return '';
  const parts = [
    due < today && !done && 'Overdue',
    describeDay(due, today),
    repeat && describeRepeat(repeat),
  ];
  return parts.filter(Boolean).join(' · ');
}
