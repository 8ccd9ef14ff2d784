import { clamp } from '../../common/math.ts';

/** Whether the scene changes by itself, and how often. */
export type Shuffle = { enabled: boolean; minutes: number };

const DEFAULT_MINUTES = 15;

/** Coerces any value to shuffle settings, with an interval of 1 to 240 minutes. */
export function readShuffle(value: unknown): Shuffle {
  const { enabled, minutes } = Object(value) as Record<string, unknown>;
  return {
    enabled: enabled === true,
    minutes: clamp(Math.round(Number(minutes)) || DEFAULT_MINUTES, 1, 240),
  };
}

/** Returns a random slug other than the current one, if there is one. */
export function pickAnother(slugs: string[], current: unknown): string | undefined {
  const others = slugs.filter((slug) => slug !== current);
  return others[Math.floor(Math.random() * others.length)];
}
