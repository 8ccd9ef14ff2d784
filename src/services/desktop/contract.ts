import * as z from 'zod/mini';
import { BUNDLE_TYPES, type BundleType } from '../../bundle/bundle.ts';
import type { Contract } from '../../sandbox/contract.ts';
import { noArguments } from '../helpers/arguments.ts';
import type { Methods, Signatures } from '../methods.ts';
import type { Shuffle } from './prefs.ts';

/** The fields of a manifest that other bundles may see. */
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

/**
 * The desktop's state as a frame sees it, so that ODD's API can be synchronous. An empty slug means that
 * nothing is applied.
 */
export type DesktopSnapshot = {
  /** Whether this bundle has the `desktop` permission. */
  mayChange: boolean;
  installed: BundleSummary[];
  scene: string;
  iconSet: string;
  cursorSet: string;
  shuffle: Shuffle;
};

export const methods = {
  use: {
    args: z.object({
      type: z.enum(BUNDLE_TYPES),
      slug: z.string().check(z.maxLength(200)),
      route: z.optional(z.string().check(z.maxLength(2000))),
    }),
    permission: 'desktop',
  },
  reset: {
    args: z.object({ types: z.array(z.enum(['scene', 'icon-set', 'cursor-set'])).check(z.maxLength(3)) }),
    permission: 'desktop',
  },
  setShuffle: { args: z.object({ enabled: z.boolean(), minutes: z.number() }), permission: 'desktop' },
  tidyWidgets: { args: noArguments, permission: 'desktop' },
  openShop: { args: noArguments, permission: 'desktop' },
  /** Changes only the caller's own icon. */
  setBadge: { args: z.object({ count: z.number() }), permission: null },
} satisfies Methods;

/**
 * Lets a bundle see the applied scene, icon set and cursor set and, with the `desktop` permission, change
 * them.
 */
export interface DesktopContract extends Contract {
  name: 'desktop';
  methods: Signatures<typeof methods>;
  events: {
    changed: DesktopSnapshot;
    /** Another bundle opened this app at a route. */
    route: string;
  };
}
