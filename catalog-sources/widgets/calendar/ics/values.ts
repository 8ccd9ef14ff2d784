/**
 * Reads dates, times and durations. A *wall time* is what a clock shows, counted in milliseconds as if it were
 * UTC, so that all its days are equally long. An *instant* is in milliseconds since 1970.
 */

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

export interface Time {
  wall: number;
  isDate: boolean;
  isUtc: boolean;
}

/** Days are counted on the clock, so one of them may have 23 or 25 hours. */
export type Duration = [days: number, milliseconds: number];

const TIME = /^(\d{4})-?(\d\d)-?(\d\d)(?:[T ](\d\d):?(\d\d):?(\d\d)?(?:\.\d+)?|T)?(Z+|[+-]\d\d:?\d\d)?$/i;
const DURATION = /^\+?P(?:(\d{1,5})W)?(?:(\d{1,6})D)?T?(?:(\d{1,7})H)?(?:(\d{1,9})M)?(?:(\d{1,10})S)?$/i;

/** Unlike `Date.UTC`, it does not move the years 0 to 99 to the 20th century. January is 0. */
export const toWall = (year: number, month: number, day: number): number =>
  new Date(0).setUTCFullYear(year, month, day);

export const getStartOfDay = (wall: number): number => Math.floor(wall / DAY_MS) * DAY_MS;

/** Returns the date of a midnight that was written in UTC, for a zone that is not known. */
export const getNearestMidnight = (wall: number): number => getStartOfDay(wall + DAY_MS / 2 - 1);

/** Reads an offset from UTC, such as `+0530` or `-8`, in milliseconds. */
export function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0, seconds = 0] =
    text.match(/^([+-])(\d\d??)(?:[:.]?(\d\d)(?::?(\d\d))?)?$/) ?? [];
  if (!sign) return undefined;
  return (
    (sign === '-' ? -1 : 1) * (Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS + Number(seconds) * 1000)
  );
}

/** The value's own form decides whether it is a date, because publishers often leave out `VALUE=DATE`. */
export function parseTime(text: string): Time | undefined {
  const match = text.trim().match(TIME);
  if (!match) return undefined;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = match
    .slice(1, 7)
    .map((part) => Number(part ?? 0));
  const midnight = toWall(year, month - 1, day);
  if (new Date(midnight).getUTCMonth() !== month - 1 || hour > 24 || minute > 59 || second > 60)
    return undefined;
  if (!match[4]) return { wall: midnight, isDate: true, isUtc: false };
  const wall = midnight + hour * HOUR_MS + minute * MINUTE_MS + second * 1000;
  return { wall: wall - (parseOffset(match[7] ?? '') ?? 0), isDate: false, isUtc: !!match[7] };
}

export function parseDuration(text: string): Duration | undefined {
  const parts = text
    .trim()
    .match(DURATION)
    ?.slice(1)
    .map((part) => Number(part ?? 0));
  if (!parts) return undefined;
  const [weeks = 0, days = 0, hours = 0, minutes = 0, seconds = 0] = parts;
  return [weeks * 7 + days, hours * HOUR_MS + minutes * MINUTE_MS + seconds * 1000];
}
