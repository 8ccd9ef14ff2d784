import { spacePrefix } from '../../protocol/data-keys.ts';
import { findFreeNumber } from '../card-record.ts';
import { prepareWrites, type RecordWrite } from '../envelope.ts';
import type { Store } from '../store.ts';
import { createReservedCard } from './convert.ts';

/**
 * An old tab shows a first card of its own for a widget that was added in a new tab, and saves under the widget's id.
 * This reserves a card for such data, which "Add another" then brings to the desktop.
 */
export async function reserveStrayData(store: Store): Promise<void> {
  const { database, writer, layout } = store;
  const writes: RecordWrite[] = [];
  for (const { slug, id, type } of store.installed.peek().map(({ manifest }) => manifest)) {
    const cards = layout.read(id);
    if (type !== 'widget' || cards.length === 0 || cards.some(([cardId]) => cardId === id)) continue;
    const values = await store.data.readLatest(spacePrefix(slug, id));
    if ([...values.values()].every((text) => text === undefined)) continue;
    const card = { ...createReservedCard(id), number: findFreeNumber(cards.map(([, { number }]) => number)) };
    writes.push([`card/${id}`, writer.nextTimestamp(), JSON.stringify(card)]);
  }
  if (writes.length === 0) return;
  await database.write(await prepareWrites(database, writer.deviceId, writes));
  store.records.publish(writes);
}
