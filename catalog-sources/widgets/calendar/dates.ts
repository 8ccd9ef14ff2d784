/** A day is its date as `YYYY-MM-DD`. Sums are done in UTC, where no day is longer than another. */
export type Day = string;

const toDay = (date: Date): Day => date.toISOString().slice(0, 10);

export function today(): Day {
  const now = new Date();
  return toDay(new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate())));
}

export const addDays = (day: Day, count: number): Day =>
  toDay(new Date(Date.parse(day) + count * 86_400_000));

/** From the 31st into a shorter month, gives that month's last day. */
export function addMonths(day: Day, count: number): Day {
  const date = new Date(day);
  const last = new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + count + 1, 0));
  last.setUTCDate(Math.min(date.getUTCDate(), last.getUTCDate()));
  return toDay(last);
}

/** `weekStart` runs from 1, Monday, to 7, Sunday. */
export const startOfWeek = (day: Day, weekStart: number): Day =>
  addDays(day, -((new Date(day).getUTCDay() - weekStart + 7) % 7));

export const sameMonth = (a: Day, b: Day): boolean => a.slice(0, 7) === b.slice(0, 7);

/** The whole weeks that cover a day's month. */
export function weeksOf(day: Day, weekStart: number): Day[][] {
  const first = startOfWeek(`${day.slice(0, 8)}01`, weekStart);
  const week = (row: number) => Array.from({ length: 7 }, (_, column) => addDays(first, row * 7 + column));
  return [0, 1, 2, 3, 4, 5].map(week).filter((days) => days.some((other) => sameMonth(other, day)));
}

export function regionalWeekStart(language: string): number {
  type WeekInfo = { firstDay: number };
  const locale: Intl.Locale & { getWeekInfo?(): WeekInfo; weekInfo?: WeekInfo } = new Intl.Locale(language);
  const info = locale.getWeekInfo?.() ?? locale.weekInfo;
  // Firefox has no week data. These are the most populous regions whose weeks start on Sunday.
  return (
    info?.firstDay ?? (/BR|CA|ID|IL|IN|JP|KR|MX|PH|PK|TW|US|ZA/.test(locale.maximize().region ?? '') ? 7 : 1)
  );
}

/** A formatter in the user's language. The grid is Gregorian, so its labels must be too. */
export function formatter(options: Intl.DateTimeFormatOptions): (day: Day) => string {
  const format = new Intl.DateTimeFormat(undefined, { ...options, timeZone: 'UTC', calendar: 'gregory' });
  return (day) => format.format(new Date(day));
}

export const dayNumber = (day: Day): string => Number(day.slice(8)).toLocaleString();
