import type { Season, TimeOfDay } from '../../../sdk/scene.ts';

/** Each time of day, with its start and end hour. Night is the rest, and runs past midnight. */
const TIMES_OF_DAY = [
  ['dawn', 5, 7],
  ['day', 7, 17],
  ['dusk', 17, 20],
] as const;

/** Returns the local time of day, and how much of that period has passed, from 0 to 1. */
export function computeTod(date: Date = new Date()): { tod: TimeOfDay; phase: number } {
  const hour = date.getHours() + date.getMinutes() / 60;
  for (const [tod, from, to] of TIMES_OF_DAY) {
    if (hour >= from && hour < to) return { tod, phase: (hour - from) / (to - from) };
  }
  return { tod: 'night', phase: ((hour + 4) % 24) / 9 };
}

/** Returns the northern season, or the holiday that replaces it. */
export function computeSeason(date: Date = new Date()): Season {
  const month = date.getMonth() + 1;
  const day = date.getDate();
  if (month === 10 && day >= 25) return 'halloween';
  if ((month === 12 && day >= 28) || (month === 1 && day <= 2)) return 'newYear';
  if (month <= 2 || month === 12) return 'winter';
  if (month <= 5) return 'spring';
  return month <= 8 ? 'summer' : 'autumn';
}
