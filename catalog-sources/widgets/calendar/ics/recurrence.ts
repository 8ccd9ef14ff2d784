/** Lists the wall times of a recurrence rule. It jumps to the range that is asked for, however old the rule is. */
import type { Spend } from './budget.ts';
import { DAY_MS, getStartOfDay, HOUR_MS, MINUTE_MS, toWall } from './values.ts';

export const FREQUENCIES = [
  'SECONDLY',
  'MINUTELY',
  'HOURLY',
  'DAILY',
  'WEEKLY',
  'MONTHLY',
  'YEARLY',
] as const;

/** Weekdays run from 0, Sunday. A COUNT has been turned into `until`, a wall time that is included. */
export interface Rule {
  frequency: (typeof FREQUENCIES)[number];
  interval: number;
  weekStart: number;
  until?: number;
  /** An ordinal of 0 means every such weekday. */
  weekdays?: [weekday: number, ordinal: number][];
  months?: number[];
  weeks?: number[];
  yearDays?: number[];
  monthDays?: number[];
  hours?: number[];
  minutes?: number[];
  seconds?: number[];
  positions?: number[];
}

/** Numbers the years, months, weeks or shorter periods of a frequency. */
interface Periods {
  indexOf(wall: number): number;
  startOf(index: number): number;
}

const WEEK_MS = 7 * DAY_MS;
const LENGTHS = { SECONDLY: 1000, MINUTELY: MINUTE_MS, HOURLY: HOUR_MS, DAILY: DAY_MS, WEEKLY: WEEK_MS };

const getYear = (wall: number) => new Date(wall).getUTCFullYear();

const createFixedPeriods = (length: number, origin = 0): Periods => ({
  indexOf: (wall) => Math.floor((wall - origin) / length),
  startOf: (index) => origin + index * length,
});

/** 4 January 1970 was a Sunday. */
const createWeeks = (weekStart: number) => createFixedPeriods(WEEK_MS, (3 + weekStart) * DAY_MS);

/** Years of whole weeks. A week belongs to the year that has at least four of its days. */
function createWeekYears(weekStart: number): Periods {
  const weeks = createWeeks(weekStart);
  const getStartOfWeek = (wall: number) => weeks.startOf(weeks.indexOf(wall));
  return {
    indexOf: (wall) => getYear(getStartOfWeek(wall) + 3 * DAY_MS),
    startOf: (year) => getStartOfWeek(toWall(year, 0, 4)),
  };
}

function createPeriods({ frequency, weekStart, weeks }: Rule): Periods {
  if (frequency === 'YEARLY')
    return weeks ? createWeekYears(weekStart) : { indexOf: getYear, startOf: (year) => toWall(year, 0, 1) };
  if (frequency === 'MONTHLY') {
    return {
      indexOf: (wall) => getYear(wall) * 12 + new Date(wall).getUTCMonth(),
      startOf: (index) => toWall(0, index, 1),
    };
  }
  return frequency === 'WEEKLY' ? createWeeks(weekStart) : createFixedPeriods(LENGTHS[frequency]);
}

/** What a rule does not say about its days is taken from its start. */
function addDefaults(rule: Rule, start: Date): Rule {
  const { frequency, weekdays, weeks, yearDays, monthDays, months } = rule;
  if (frequency === 'WEEKLY' || (weeks && !yearDays && !monthDays))
    return { ...rule, weekdays: weekdays ?? [[start.getUTCDay(), 0]] };
  if (weekdays || weeks || yearDays || (frequency !== 'MONTHLY' && frequency !== 'YEARLY')) return rule;
  return {
    ...rule,
    monthDays: monthDays ?? [start.getUTCDate()],
    months: frequency === 'YEARLY' ? (months ?? [start.getUTCMonth() + 1]) : months,
  };
}

/** Returns which `unit` of a range a day is in, counted from 1 at the start and from -1 at the end. */
const getPositions = (day: number, [start, end]: [number, number], unit: number): number[] => [
  Math.floor((day - start) / unit) + 1,
  -Math.ceil((end - day) / unit),
];

function matchesDay(rule: Rule, date: Date): boolean {
  const day = date.getTime();
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth()];
  const getMonthRange = (): [number, number] => [toWall(year, month, 1), toWall(year, month + 1, 1)];
  const getYearRange = (): [number, number] => [toWall(year, 0, 1), toWall(year + 1, 0, 1)];
  const getWeekYearRange = (): [number, number] => {
    const { indexOf, startOf } = createWeekYears(rule.weekStart);
    return [startOf(indexOf(day)), startOf(indexOf(day) + 1)];
  };
  const isAt = (wanted: number[] | undefined, getRange: () => [number, number], unit: number) =>
    !wanted || getPositions(day, getRange(), unit).some((position) => wanted.includes(position));
  const getOrdinalRange = rule.frequency === 'YEARLY' && !rule.months ? getYearRange : getMonthRange;
  const isWeekday = ([weekday, ordinal]: [number, number]) =>
    weekday === date.getUTCDay() && (ordinal === 0 || isAt([ordinal], getOrdinalRange, WEEK_MS));
  return (
    (rule.weekdays?.some(isWeekday) ?? true) &&
    isAt(rule.monthDays, getMonthRange, DAY_MS) &&
    isAt(rule.yearDays, getYearRange, DAY_MS) &&
    isAt(rule.weeks, getWeekYearRange, WEEK_MS)
  );
}

function listDays(rule: Rule, from: number, to: number, spend: Spend): number[] {
  const days: number[] = [];
  for (let day = from; day < to; day += DAY_MS) {
    spend(1);
    const date = new Date(day);
    if (rule.months && !rule.months.includes(date.getUTCMonth() + 1))
      day = toWall(date.getUTCFullYear(), date.getUTCMonth() + 1, 0);
    else if (matchesDay(rule, date)) days.push(day);
  }
  return days;
}

/** Yields, in order, the wall times from `from` to `to` of a rule that begins at `start`. Both ends are included. */
export function* expandRule(
  given: Rule,
  start: number,
  from: number,
  to: number,
  spend: Spend,
): Generator<number> {
  const [first, last] = [Math.max(from, start), Math.min(to, given.until ?? to)];
  if (first > last) return;
  const rule = addDefaults(given, new Date(start));
  const { indexOf, startOf } = createPeriods(rule);
  const origin = indexOf(start);
  const getIndexFrom = (wall: number) =>
    origin + Math.ceil((indexOf(wall) - origin) / rule.interval) * rule.interval;
  const length = Math.min(DAY_MS, startOf(origin + 1) - startOf(origin));

  // A part of the time that is shorter than the period adds times to it. Any other part rules periods out.
  const parts = [
    { unit: HOUR_MS, size: 24, values: rule.hours },
    { unit: MINUTE_MS, size: 60, values: rule.minutes },
    { unit: 1000, size: 60, values: rule.seconds },
  ].map((part) => ({
    ...part,
    read: (wall: number) => Math.floor((wall - getStartOfDay(wall)) / part.unit) % part.size,
  }));
  let times = [0];
  for (const { unit, values, read } of parts.filter((part) => part.unit < length)) {
    spend(times.length * (values?.length ?? 1));
    times = times.flatMap((time) => (values ?? [read(start)]).map((value) => time + value * unit));
  }

  /** Returns the starts of a period's days, or its own start if it is shorter, and when to look next. */
  function readPeriod(index: number): [starts: number[], next: number] {
    const [begin, end] = [startOf(index), startOf(index + 1)];
    if (length === DAY_MS) {
      // Only BYSETPOS needs the days that are outside the range.
      if (rule.positions) return [listDays(rule, begin, end, spend), end];
      return [listDays(rule, Math.max(begin, getStartOfDay(first)), Math.min(end, last + 1), spend), end];
    }
    const day = getStartOfDay(begin);
    if (listDays(rule, day, day + 1, spend).length === 0) return [[], day + DAY_MS];
    const failed = parts.find(
      ({ unit, values, read }) => unit >= length && values && !values.includes(read(begin)),
    );
    return failed ? [[], (Math.floor(begin / failed.unit) + 1) * failed.unit] : [[begin], end];
  }

  const lastIndex = indexOf(last);
  for (let index = getIndexFrom(first); index <= lastIndex; ) {
    const [starts, next] = readPeriod(index);
    const count = starts.length * times.length;
    spend(rule.positions?.length ?? count);
    const chosen = rule.positions?.map((position) => (position > 0 ? position - 1 : count + position));
    const places = chosen ? [...new Set(chosen)].sort((a, b) => a - b) : Array(count).keys();
    for (const place of places) {
      if (place < 0 || place >= count) continue;
      const wall = (starts[Math.floor(place / times.length)] ?? 0) + (times[place % times.length] ?? 0);
      if (wall >= first && wall <= last) yield wall;
    }
    index = getIndexFrom(next);
  }
}
