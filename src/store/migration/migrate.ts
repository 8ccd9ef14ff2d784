import { errorMessage, tryOrUndefined } from '../../common/errors.ts';
import { splitKey } from '../../protocol/data-keys.ts';
import { isCardRecord } from '../../protocol/layout-records.ts';
import type { CardRecord } from '../card-record.ts';
import type { Database } from '../database.ts';
import { readEnabledList } from '../enabled-list.ts';
import {
  CLOCK_KEY,
  createWriter,
  type Envelope,
  getTimestamp,
  listKeysToRead,
  type RecordWrite,
  readValue,
  resolveWrites,
} from '../envelope.ts';
import { openJournal } from '../journal.ts';
import { RECORD_TYPES } from '../record-types.ts';
import {
  createStoreRecord,
  isStoreRecord,
  readVersion1Items,
  STORE_KEY,
  type StoreRecord,
} from '../store-record.ts';
import { DAMAGED_NOTICES, type Warn } from '../versions.ts';
import { createReservedCard, findCardId } from './convert.ts';
import { planImport } from './plan.ts';

export interface Migration {
  record: StoreRecord;
  /** The imported records. The desktop shows them even if they could not be stored. */
  writes: RecordWrite[];
  /** An old tab takes a widget off ODD's list with the last card that it knows, which may not be the last here. */
  removedWidgetIds?: string[];
}

/**
 * Imports the layout and the preferences that version 1 keeps in `localStorage`. The new records and the note of
 * what was imported are one transaction, and nothing of version 1 is changed, so an interruption loses nothing.
 * Data, files and installed bundles are read where they are.
 */
export async function migrate(name: string, database: Database, warn: Warn): Promise<Migration> {
  const stored = await database.get(STORE_KEY);
  const previous = isStoreRecord(stored) ? stored : createStoreRecord();
  const { deviceId } = previous;
  const journaled = openJournal(name, database, deviceId, () => {}).read('');
  const [cardRows, prefRows, clock] = await Promise.all([
    database.list('card/'),
    database.list('pref/'),
    database.get(CLOCK_KEY),
  ]);
  const cards = readCards(cardRows, journaled);
  const items = readVersion1Items(name);
  const isFirst = previous !== stored;
  const enabled = isFirst ? readEnabledList(name) : undefined;
  const { changes, damaged } = planImport({ before: previous.imported, after: items, cards, enabled });
  if (stored === undefined) {
    for (const id of [...(enabled ?? []), ...(await listCardIds(database, journaled))]) {
      if (!cards.has(id) && !changes.has(`card/${id}`)) changes.set(`card/${id}`, createReservedCard(id));
    }
  }

  const writer = createWriter(deviceId, clock);
  for (const [, row] of [...cardRows, ...prefRows]) writer.observe(getTimestamp(row) ?? 0);
  for (const [, at] of journaled) writer.observe(at);
  // The first import is older than any change. So if it must be tried again, what the user did meanwhile stays.
  const at = isFirst ? 1 : writer.nextTimestamp();
  const writes = [...changes].map(([key, value]): RecordWrite => [key, at, JSON.stringify(value)]);
  const record = { ...previous, imported: { ...previous.imported, ...items }, importedAt: Date.now() };

  let hasChangedMeanwhile = false;
  await database
    .update([STORE_KEY, ...listKeysToRead([...changes.keys()])], ([current, ...rows]) => {
      hasChangedMeanwhile = JSON.stringify(current) !== JSON.stringify(stored);
      if (hasChangedMeanwhile) return [];
      const aside = damaged.map((key): [string, unknown] => [`aside/${key}/${Date.now()}`, items[key]]);
      return [...resolveWrites(deviceId, writes, rows), ...aside, [STORE_KEY, record]];
    })
    .catch((error) =>
      warn({
        code: 'not_migrated',
        message: `Your desktop is whole, but could not be saved in its new format yet. ${errorMessage(error)}`,
      }),
    );
  // Another tab has imported in the meantime, so the difference is worked out again.
  if (hasChangedMeanwhile) return migrate(name, database, warn);
  for (const key of damaged) warn(key === 'layout' ? DAMAGED_NOTICES.layout : DAMAGED_NOTICES.preference);
  const removedWidgetIds = [...changes].flatMap(([key, card]) =>
    key.startsWith('card/') && (card as CardRecord).status === 'removed' ? (card as CardRecord).widgetId : [],
  );
  return { record, writes, removedWidgetIds };
}

function readCards(rows: [string, unknown][], journaled: RecordWrite[]): Map<string, CardRecord> {
  const cards = new Map<string, CardRecord>();
  function add(key: string, read: () => unknown): void {
    const card = tryOrUndefined(read) as CardRecord;
    if (tryOrUndefined(() => isCardRecord(card))) cards.set(key.slice('card/'.length), card);
  }
  for (const [key, row] of rows) add(key, () => readValue(RECORD_TYPES.card, row as Envelope));
  for (const [key, , text = ''] of journaled) if (key.startsWith('card/')) add(key, () => JSON.parse(text));
  return cards;
}

/**
 * Returns the ids under which version 1 keeps, or may yet keep, a widget's data. A widget can have data but no
 * card, as when only its background view has run, or when the layout was damaged.
 */
async function listCardIds(database: Database, journaled: RecordWrite[]): Promise<string[]> {
  const [entries, data] = await Promise.all([database.list('entry/'), database.list('data/')]);
  const manifests = entries.map(([, row]) => Object(Object(row).entry?.manifest));
  const otherIds = manifests.flatMap(({ type, id }) => (type === 'widget' ? [] : id));
  const spaces = [...data, ...journaled].map(([key]) => tryOrUndefined(() => splitKey(key)[1]) ?? '');
  return [...new Set([...manifests.map(({ id }) => id), ...spaces.map(findCardId)])].filter(
    (id) => typeof id === 'string' && !otherIds.includes(id),
  );
}
