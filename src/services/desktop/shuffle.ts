/** Whether the scene changes by itself, and how often. */
export type Shuffle = { enabled: boolean; minutes: number };

const USUAL_MINUTES = 15;

/** Shuffle settings from anything, with an interval of 1 to 240 minutes. */
export function readShuffle(value: unknown): Shuffle {
  const { enabled, minutes } = Object(value) as Record<string, unknown>;
  return {
    enabled: enabled === true,
    minutes: Math.min(Math.max(Math.round(Number(minutes)) || USUAL_MINUTES, 1), 240),
  };
}

/** Any slug but the current one, if there is another. */
export function pickAnother(slugs: string[], current: unknown): string | undefined {
  const others = slugs.filter((slug) => slug !== current);
  return others[Math.floor(Math.random() * others.length)];
}
