export interface Moment {
  title: string;
  /** The time to count down to, in milliseconds since 1970. */
  at: number;
  /** When the user set the countdown, in milliseconds since 1970. */
  setAt: number;
}

export interface Amount {
  unit: 'day' | 'hour' | 'minute' | 'second';
  count: number;
}

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const DAY_MS = 24 * HOUR_MS;

/** The countdown runs to the next New Year until the user chooses a moment. */
export function getNextNewYear(now: number): Moment {
  const year = new Date(now).getFullYear();
  return { title: 'New Year', at: new Date(year + 1, 0).getTime(), setAt: new Date(year, 0).getTime() };
}

/** Seconds are shown only in the last hour, so that a distant moment costs one redraw per minute. */
const getStepMs = (remainingMs: number) => (remainingMs > 0 && remainingMs <= HOUR_MS ? 1000 : MINUTE_MS);

/**
 * Splits the time until a moment, or since it if `remainingMs` is negative, into units.
 * The largest unit comes first, and leading zeros are left out.
 */
export function splitDuration(remainingMs: number): Amount[] {
  const step = getStepMs(remainingMs);
  const span = Math.abs(Math.ceil(remainingMs / step) * step);
  const amounts: Amount[] = [
    { unit: 'day', count: Math.floor(span / DAY_MS) },
    { unit: 'hour', count: Math.floor(span / HOUR_MS) % 24 },
    { unit: 'minute', count: Math.floor(span / MINUTE_MS) % 60 },
  ];
  if (step < MINUTE_MS) amounts.push({ unit: 'second', count: (span / 1000) % 60 });
  return amounts.slice(amounts.findIndex(({ count }) => count > 0));
}

export function getDelayToNextChange(remainingMs: number): number {
  const step = getStepMs(remainingMs);
  return ((remainingMs % step) + step) % step || step;
}

/** Returns the fraction of the wait that has passed, from 0 to 1. */
export const getProgress = ({ at, setAt }: Moment, now: number): number =>
  now >= at ? 1 : Math.max(0, (now - setAt) / (at - setAt));
