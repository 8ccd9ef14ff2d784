export interface Moment {
  title: string;
  /** Both in milliseconds since 1970. */
  at: number;
  setAt: number;
}

export interface Amount {
  unit: 'day' | 'hour' | 'minute' | 'second';
  count: number;
}

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

/** What is counted to until the user chooses something. */
export function newYear(now: number): Moment {
  const year = new Date(now).getFullYear();
  return { title: 'New Year', at: new Date(year + 1, 0).getTime(), setAt: new Date(year, 0).getTime() };
}

/** Seconds are shown only in the last hour, so that a far-off moment costs one redraw a minute. */
const stepFor = (left: number) => (left > 0 && left <= HOUR ? 1000 : MINUTE);

/** The time until a moment, or since it if `left` is negative. Largest unit first, without leading zeros. */
export function amountsOf(left: number): Amount[] {
  const step = stepFor(left);
  const span = Math.abs(Math.ceil(left / step) * step);
  const amounts: Amount[] = [
    { unit: 'day', count: Math.floor(span / DAY) },
    { unit: 'hour', count: Math.floor(span / HOUR) % 24 },
    { unit: 'minute', count: Math.floor(span / MINUTE) % 60 },
  ];
  if (step < MINUTE) amounts.push({ unit: 'second', count: (span / 1000) % 60 });
  return amounts.slice(amounts.findIndex(({ count }) => count > 0));
}

export function untilNextChange(left: number): number {
  const step = stepFor(left);
  return ((left % step) + step) % step || step;
}

/** How much of the wait is over, from 0 to 1. */
export const progressOf = ({ at, setAt }: Moment, now: number): number =>
  now >= at ? 1 : Math.max(0, (now - setAt) / (at - setAt));
