// What the browser and the server say about what administrators offer. The browser imports only the types.
import * as z from 'zod';
import { BUNDLE_TYPES } from '../bundle/bundle.ts';

export const offerSchema = z.object({
  slug: z.string(),
  type: z.enum(BUNDLE_TYPES),
  name: z.string(),
  version: z.string(),
  /** The hash of its paths and files, as an installed bundle has it. */
  hash: z.string(),
  size: z.int(),
  offeredAt: z.iso.datetime(),
  isInStartingDesktop: z.boolean(),
  /** The name of the connector whose bundle it is. */
  connector: z.string().optional(),
});
export const offerListSchema = z.object({ offers: z.array(offerSchema) });

const slug = z.string().regex(/^[a-z0-9-]{1,200}$/);
const color = z.string().regex(/^#[\da-f]{6}$/);
const pixels = z.number().min(-1_000_000).max(1_000_000);

const placementSchema = z.object({
  position: z.object({ x: pixels, y: pixels, fromRight: z.boolean().optional() }).optional(),
  size: z.object({ width: pixels, height: pixels }).optional(),
});

const startingCardSchema = z.object({
  slug,
  wide: placementSchema.optional(),
  narrow: placementSchema.optional(),
});

const startingBundleSchema = z.object({
  slug,
  name: z.string().max(1000),
  /** `shop` is the catalog that comes with Deskshop, whose bundles keep its signature and its updates. */
  source: z.enum(['offers', 'shop']),
  /** True for an app that goes in the dock. */
  isPinned: z.boolean().optional(),
});

/** Each field is the preference of the same name. */
const appearanceSchema = z.object({
  theme: z.enum(['light', 'dark', 'system']).optional(),
  accent: z.object({ light: color, dark: color, custom: color.optional() }).optional(),
  wallpaper: z.object({ id: slug, light: color, dark: color }).optional(),
  scene: slug.optional(),
  iconSet: slug.optional(),
  cursorSet: slug.optional(),
});

/** It has no field that could hold a widget's data or settings, and unknown fields are dropped. */
export const startingDesktopSchema = z.object({
  version: z.literal(1),
  pages: z
    .array(z.object({ name: z.string().max(1000), cards: z.array(startingCardSchema).max(200) }))
    .min(1)
    .max(50),
  bundles: z.array(startingBundleSchema).max(200),
  appearance: appearanceSchema,
});

export const savedStartingDesktopSchema = z.object({
  /** `null` if there is none. */
  desktop: startingDesktopSchema.extend({ savedAt: z.iso.datetime() }).nullable(),
});

export type OfferedBundle = z.infer<typeof offerSchema>;
export type StartingBundle = z.infer<typeof startingBundleSchema>;
export type StartingDesktop = z.infer<typeof startingDesktopSchema>;
export type SavedStartingDesktop = z.infer<typeof savedStartingDesktopSchema>;
