import * as z from 'zod/mini';
import { convertLayout, convertPref, createReservedCard, findCardId } from '../../store/migration/convert.ts';
import { RECORD_TYPES } from '../../store/record-types.ts';

/** What a version 1 backup has in place of `records`, and the data that may need a card. */
export const version1Schema = z.object({
  enabled: z.array(z.string()),
  cards: z.array(
    z.object({
      id: z.string(),
      widgetId: z.string(),
      position: z.optional(z.object({ x: z.number(), y: z.number() })),
      size: z.optional(z.object({ width: z.number(), height: z.number() })),
      paused: z.optional(z.boolean()),
    }),
  ),
  prefs: z.array(z.tuple([z.string(), z.json()])),
  data: z.array(z.tuple([z.string(), z.string(), z.string(), z.string()])),
});

export function convertVersion1({ enabled, cards, prefs, data }: z.output<typeof version1Schema>): unknown {
  const unplaced = enabled.filter((id) => !cards.some(({ widgetId }) => widgetId === id));
  const records = convertLayout(
    { cards: [...cards, ...unplaced.map((id) => ({ id, widgetId: id }))] },
    enabled,
  );
  // Such a backup has the data of removed cards, but not the cards.
  for (const [, space] of data) {
    const id = findCardId(space);
    if (id !== undefined && !records.has(id)) records.set(id, createReservedCard(id));
  }
  const converted = [
    ...[...records].map(([id, card]) => [`card/${id}`, RECORD_TYPES.card.version, card]),
    ...prefs
      .flatMap((pref) => convertPref(...pref))
      .map(([name, value]) => [`pref/${name}`, RECORD_TYPES.pref.version, value]),
  ];
  // This drops the fields that are `undefined`, which a backup cannot hold.
  return JSON.parse(JSON.stringify(converted));
}
