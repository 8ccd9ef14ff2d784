// What the browser and the server say about earlier states of a bundle's data. The browser imports only the types.
import * as z from 'zod';

export const historyEntrySchema = z.object({
  id: z.string(),
  /** A `state` is all of the data as it once was. A `conflict` is one value that gave way to another. */
  kind: z.enum(['state', 'conflict']),
  slug: z.string(),
  /** The card whose data and settings it is about. It is `null` for the files and documents that all cards share. */
  cardId: z.string().nullable(),
  savedAt: z.iso.datetime(),
  /** The name of the device or API token that saved it. */
  deviceName: z.string(),
  /** True for a conflict that the user has not dismissed or restored. */
  isNew: z.boolean(),
});
export const historyListSchema = z.object({ entries: z.array(historyEntrySchema) });

/** A value that restoring an entry would change. `null` means that the key has no value. */
const differenceSchema = z.object({
  space: z.string(),
  key: z.string(),
  text: z.string().nullable(),
  currentText: z.string().nullable(),
  /** True if either text was too long to send whole. */
  isTruncated: z.boolean(),
});
export const historyDetailSchema = historyEntrySchema.extend({
  /** At most 200 of the `differenceCount` values. */
  differences: z.array(differenceSchema),
  differenceCount: z.number(),
});

export type HistoryEntry = z.infer<typeof historyEntrySchema>;
export type HistoryDetail = z.infer<typeof historyDetailSchema>;
