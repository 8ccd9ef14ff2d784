import type { Calendar } from './ics/calendar.ts';

/** A calendar that the user subscribed to, or imported from a file. */
export interface Source {
  key: string;
  name: string;
  /** In degrees. With none, it gets a colour that is not in use. */
  hue?: number;
  reminds: boolean;
  isImported: boolean;
  /** Absent until it has been read. */
  calendar?: Calendar;
  /** When the publisher last sent or confirmed `calendar`. */
  fetchedAt?: number;
  isLoading?: boolean;
  /** Why it could not be read this time. */
  failure?: string;
  /** Why it will not be there offline. */
  warning?: string;
}

/** Red is left out, because it marks the user's own events. */
export const HUES: Record<string, number> = {
  blue: 255,
  green: 150,
  purple: 305,
  orange: 60,
  teal: 195,
  pink: 350,
};

export function assignHues(sources: Source[]): Source[] {
  const used = sources.map(({ hue }) => hue);
  const countUses = (hue: number) => used.filter((other) => other === hue).length;
  return sources.map((source) => {
    if (source.hue !== undefined) return source;
    const [hue] = Object.values(HUES).sort((a, b) => countUses(a) - countUses(b));
    used.push(hue);
    return { ...source, hue };
  });
}
