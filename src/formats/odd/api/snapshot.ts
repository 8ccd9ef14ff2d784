import type { BundleType } from '../../../bundle/bundle.ts';

/** As much of a manifest as other bundles may see. */
export type BundleSummary = {
  type: BundleType;
  id: string;
  slug: string;
  name: string;
  label: string;
  description: string;
  category: string;
  tags: string[];
};

export type Shuffle = { enabled: boolean; minutes: number };

/** What a frame is told of the desktop, so that ODD's calls can answer at once. An empty slug is none. */
export type DesktopSnapshot = {
  /** Whether this bundle has the `desktop` permission. */
  mayChange: boolean;
  installed: BundleSummary[];
  scene: string;
  iconSet: string;
  cursorSet: string;
  shuffle: Shuffle;
};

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
