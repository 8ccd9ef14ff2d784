/** Reads the text of an RRULE, and refuses one that cannot be followed. */
import { RuleError, type Spend } from './budget.ts';
import { expandRule, FREQUENCIES, type Rule } from './recurrence.ts';
import { DAY_MS, getNearestMidnight, parseTime, type Time, toWall } from './values.ts';

export interface RuleStart extends Pick<Time, 'wall' | 'isDate'> {
  /** Converts an instant to a wall time in the zone of the start. */
  fromUtc(instant: number): number;
}

const WEEKDAYS = ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'];
const NUMBER_PARTS = [
  ['BYMONTH', 'months', 1, 12],
  ['BYWEEKNO', 'weeks', -53, 53],
  ['BYYEARDAY', 'yearDays', -366, 366],
  ['BYMONTHDAY', 'monthDays', -31, 31],
  ['BYSETPOS', 'positions', -366, 366],
  ['BYHOUR', 'hours', 0, 23],
  ['BYMINUTE', 'minutes', 0, 59],
  ['BYSECOND', 'seconds', 0, 60],
] as const;
const MAX_PER_DAY = 100;
/** Publishers write a huge COUNT to mean "for ever", so counting stops here. */
const COUNT_HORIZON = toWall(2100, 0, 1);

function readUntil({ wall, isDate, isUtc }: Time, start: RuleStart): number {
  if (isDate) return wall + DAY_MS - 1;
  if (!isUtc) return wall;
  if (!start.isDate) return start.fromUtc(wall);
  // For all-day events, this is the first or the last second of the publisher's last day.
  return new Date(wall).getUTCSeconds() === 59
    ? getNearestMidnight(wall + 1000) - 1
    : getNearestMidnight(wall);
}

/** The start is the first occurrence, even if the rule would not produce it. */
function findLastOfCount(rule: Rule, start: number, count: number, spend: Spend): number {
  const horizon = Math.min(rule.until ?? Infinity, Math.max(COUNT_HORIZON, start + 3653 * DAY_MS));
  let left = count - 1;
  if (left === 0) return Math.min(start, horizon);
  for (const wall of expandRule(rule, start, start + 1, horizon, spend)) if (--left === 0) return wall;
  return horizon;
}

function assertNotTooFrequent(rule: Rule, start: number, spend: Spend): void {
  if (FREQUENCIES.indexOf(rule.frequency) > 1 && !rule.minutes && !rule.seconds) return;
  const [first] = expandRule(rule, start, start, start + 366 * DAY_MS, spend);
  if (first === undefined) return;
  let count = 0;
  for (const _ of expandRule(rule, start, first, first + DAY_MS - 1, spend)) {
    if (++count > MAX_PER_DAY) throw new RuleError(`repeats it more than ${MAX_PER_DAY} times a day`);
  }
}

/** Throws `RuleError`. Parts that are empty or not known are passed over. */
export function parseRule(text: string, start: RuleStart, spend: Spend): Rule {
  const pairs = text
    .toUpperCase()
    .replace(/[\s\\]|^RRULE:/g, '')
    .split(';');
  const parts = new Map(
    pairs.map((pair) => pair.split('=') as [string, string | undefined]).filter(([, value]) => value),
  );
  const fail = (name: string): never => {
    throw new RuleError(
      parts.has(name)
        ? `has ${name}=${parts.get(name)?.slice(0, 30)}, which cannot be read`
        : `has no ${name}`,
    );
  };
  const readList = (name: string) =>
    parts.get(name) ? [...new Set(parts.get(name)?.split(',').filter(Boolean))] : undefined;
  const readInteger = (name: string, value = parts.get(name) ?? '0') =>
    /^[+-]?\d{1,10}$/.test(value) ? Number(value) : fail(name);

  if ((parts.get('RSCALE') ?? 'GREGORIAN') !== 'GREGORIAN') fail('RSCALE');
  if ((parts.get('SKIP') ?? 'OMIT') !== 'OMIT') fail('SKIP');
  const frequency = FREQUENCIES.find((name) => name === parts.get('FREQ')) ?? fail('FREQ');
  const rule: Rule = {
    frequency,
    interval: Math.max(1, readInteger('INTERVAL')),
    weekStart: WEEKDAYS.indexOf(WEEKDAYS.find((name) => name === parts.get('WKST')) ?? 'MO'),
  };
  for (const [name, key, min, max] of NUMBER_PARTS) {
    const values = readList(name)?.map((value) => readInteger(name, value));
    if (values?.some((value) => value < min || value > max || (value === 0 && min !== 0))) fail(name);
    if (values && !(start.isDate && min === 0)) rule[key] = values.sort((a, b) => a - b);
  }
  rule.weekdays = readList('BYDAY')?.map((value) => {
    const [, ordinal = 0, name = ''] = value.match(/^([+-]?\d\d?)?(\D\D)$/) ?? [];
    if (!WEEKDAYS.includes(name)) fail('BYDAY');
    return [WEEKDAYS.indexOf(name), frequency === 'MONTHLY' || frequency === 'YEARLY' ? Number(ordinal) : 0];
  });
  if (parts.has('UNTIL')) rule.until = readUntil(parseTime(parts.get('UNTIL') ?? '') ?? fail('UNTIL'), start);

  // Some publishers write a COUNT of 0 or -1 for a rule that has none.
  const count = readInteger('COUNT');
  if (count <= 0 || count > MAX_PER_DAY) assertNotTooFrequent(rule, start.wall, spend);
  if (count > 0) rule.until = findLastOfCount(rule, start.wall, count, spend);
  return rule;
}
