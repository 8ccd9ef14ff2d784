/** A date as `YYYY-MM-DD`. Date arithmetic is done in UTC, where all days have the same length. */
export type Day = string;

const toDay = (date: Date): Day => date.toISOString().slice(0, 10);

export function getToday(): Day {
  const now = new Date();
  return toDay(new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate())));
}

export const addDays = (day: Day, count: number): Day =>
  toDay(new Date(Date.parse(day) + count * 86_400_000));

/** If the target month is too short to have the same day, returns its last day. */
export function addMonths(day: Day, count: number): Day {
  const date = new Date(day);
  const last = new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + count + 1, 0));
  last.setUTCDate(Math.min(date.getUTCDate(), last.getUTCDate()));
  return toDay(last);
}

/** `weekStart` runs from 1, Monday, to 7, Sunday. */
export const getStartOfWeek = (day: Day, weekStart: number): Day =>
  addDays(day, -((new Date(day).getUTCDay() - weekStart + 7) % 7));

export const isSameMonth = (a: Day, b: Day): boolean => a.slice(0, 7) === b.slice(0, 7);

/** Returns the whole weeks that cover a day's month. */
export function getMonthWeeks(day: Day, weekStart: number): Day[][] {
  const first = getStartOfWeek(`${day.slice(0, 8)}01`, weekStart);
  const getWeek = (row: number) => Array.from({ length: 7 }, (_, column) => addDays(first, row * 7 + column));
  return [0, 1, 2, 3, 4, 5].map(getWeek).filter((days) => days.some((other) => isSameMonth(other, day)));
}

export function getRegionalWeekStart(language: string): number {
  type WeekInfo = { firstDay: number };
  const locale: Intl.Locale & { getWeekInfo?(): WeekInfo; weekInfo?: WeekInfo } = new Intl.Locale(language);
  const info = locale.getWeekInfo?.() ?? locale.weekInfo;
  // Firefox has no week data. These are the most populous regions whose weeks start on Sunday.
  return (
    info?.firstDay ?? (/BR|CA|ID|IL|IN|JP|KR|MX|PH|PK|TW|US|ZA/.test(locale.maximize().region ?? '') ? 7 : 1)
  );
}

/** Creates a formatter for the user's language. The grid is Gregorian, so its labels must be too. */
export function createFormatter(options: Intl.DateTimeFormatOptions): (day: Day) => string {
  const format = new Intl.DateTimeFormat(undefined, { ...options, timeZone: 'UTC', calendar: 'gregory' });
  return (day) => format.format(new Date(day));
}

export const formatDayNumber = (day: Day): string => Number(day.slice(8)).toLocaleString();
