/** In milliseconds, largest first. */
export const DURATION_UNITS = { days: 86_400_000, hours: 3_600_000, minutes: 60_000, seconds: 1000 };

export type DurationUnit = keyof typeof DURATION_UNITS;

/** Expresses a duration in the largest unit that yields a whole number. */
export function splitDuration(milliseconds: number): { amount: number; unit: DurationUnit; text: string } {
  const units = Object.keys(DURATION_UNITS) as DurationUnit[];
  const unit = units.find((name) => milliseconds && milliseconds % DURATION_UNITS[name] === 0) ?? 'seconds';
  const amount = milliseconds / DURATION_UNITS[unit];
  return { amount, unit, text: `${amount} ${amount === 1 ? unit.slice(0, -1) : unit}` };
}
