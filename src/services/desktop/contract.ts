import type { BundleType } from '../../bundle/bundle.ts';
import type { Shuffle } from './shuffle.ts';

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
