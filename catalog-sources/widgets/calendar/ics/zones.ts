/** Converts between wall times and instants, in the browser's zones and in those that a file defines. */
import { createBudget, RuleError } from './budget.ts';
import { expandRule, type Rule } from './recurrence.ts';
import { DAY_MS, getStartOfDay, parseOffset, toWall } from './values.ts';

/** A STANDARD or DAYLIGHT part of a VTIMEZONE. Its times are on the clock as it was before each change. */
export interface Observance {
  start: number;
  offsetFrom: number;
  offsetTo: number;
  rules: Rule[];
  dates: number[];
}

/** Returns the offset from UTC at an instant, in milliseconds. */
export type Zone = (instant: number) => number;

export const UTC: Zone = () => 0;
export const LOCAL: Zone = (instant) => -new Date(instant).getTimezoneOffset() * 60_000;

function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => {
    if (!values.has(key)) values.set(key, compute(key));
    return values.get(key) as Value;
  };
}

/** Looking an offset up is slow, so it is done once a day, except on a day when the offset changes. */
function cacheByDay(zone: Zone): Zone {
  const getAtMidnight = memoize(zone);
  return (instant) => {
    const offset = getAtMidnight(getStartOfDay(instant));
    return offset === getAtMidnight(getStartOfDay(instant) + DAY_MS) ? offset : zone(instant);
  };
}

/** Returns `undefined` if the browser does not know the IANA id. */
export const findIanaZone = memoize((timeZone: string): Zone | undefined => {
  if (timeZone === 'UTC') return UTC;
  try {
    const { format } = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    return cacheByDay(
      (instant) => parseOffset(format(instant).split('GMT')[1]?.replace('−', '-') ?? '') ?? 0,
    );
  } catch {
    return undefined;
  }
});

export function createZone(observances: Observance[]): Zone {
  /** Lists the changes up to the end of a year, the latest first. Of a rule's, only the last few matter. */
  const listChanges = memoize((year: number) => {
    const end = toWall(year + 1, 0, 2);
    const spend = createBudget()();
    const listRecent = (rule: Rule, start: number) => {
      try {
        return [...expandRule(rule, start, Math.min(end, rule.until ?? end) - 740 * DAY_MS, end, spend)];
      } catch (error) {
        if (error instanceof RuleError) return [];
        throw error;
      }
    };
    return observances
      .flatMap(({ start, offsetFrom, offsetTo, rules, dates }) =>
        [start, ...dates, ...rules.flatMap((rule) => listRecent(rule, start))].map((wall) => ({
          at: wall - offsetFrom,
          offsetFrom,
          offsetTo,
        })),
      )
      .sort((a, b) => b.at - a.at);
  });
  return cacheByDay((instant) => {
    const changes = listChanges(new Date(instant).getUTCFullYear());
    return changes.find(({ at }) => at <= instant)?.offsetTo ?? changes.at(-1)?.offsetFrom ?? 0;
  });
}

/** A time that occurs twice is the first. One that is skipped has the offset from before the gap (RFC 5545, 3.3.5). */
export function toInstant(wall: number, zone: Zone): number {
  const [before, after] = [zone(wall - DAY_MS), zone(wall + DAY_MS)];
  return before === after || zone(wall - before) === before || zone(wall - after) !== after
    ? wall - before
    : wall - after;
}

export const fromInstant = (instant: number, zone: Zone): number => instant + zone(instant);
