import { DeskshopError, tryOrUndefined } from '../../common/errors.ts';
import { type Json, tryParseJson } from '../../common/json.ts';
import { SHARE_KEY_PREFIX, SHARE_PREF, splitKey, WIRES_SPACE } from '../../protocol/data-keys.ts';
import { isCardRecord, isPageRecord } from '../../protocol/layout-records.ts';
import type { CardRecord } from '../../store/card-record.ts';
import type { RecordWrite } from '../../store/envelope.ts';
import { findCardId } from '../../store/migration/convert.ts';
import { migrateValue, RECORD_TYPES } from '../../store/record-types.ts';
import { listSharedCards } from '../../store/share-markers.ts';
import type { Store } from '../../store/store.ts';
import { type Backup, createInvalidBackupError } from './format.ts';

/** The record types that a backup holds beside data, each with the check of its value. */
const CHECKS = { card: isCardRecord, page: isPageRecord, pref: () => true };

type BackupRecord = Backup['records'][number];

/** Lists the cards, pages and preferences, including preferences that another version wrote. */
export function listRecords({ layout, prefs }: Store): BackupRecord[] {
  // A restore must not change when this browser's last backup was made, or what is shared.
  const backedUpPrefs = prefs
    .list('')
    .filter(([name]) => name !== 'lastBackup' && !name.startsWith(SHARE_PREF));
  const byType = { card: layout.read(), page: layout.pages.read(), pref: backedUpPrefs };
  return (['card', 'page', 'pref'] as const).flatMap((type) =>
    byType[type].map(
      ([id, value]): BackupRecord => [`${type}/${id}`, RECORD_TYPES[type].version, value as Json],
    ),
  );
}

/** Returns the backup's records in their current versions, by key. Throws if one cannot be read. */
export function readRecords({ records }: Backup): Map<string, unknown> {
  return new Map(
    records.map(([key, version, stored]) => {
      const type = key.match(/^(card|page|pref)\/./s)?.[1] as keyof typeof CHECKS | undefined;
      if (type && version > RECORD_TYPES[type].version) {
        throw new DeskshopError(
          'newer_format',
          'A newer Deskshop made this backup. Update Deskshop to restore it.',
        );
      }
      const entry = tryOrUndefined(() => {
        const value = type && migrateValue(RECORD_TYPES[type], version, stored);
        return type && CHECKS[type](value as never) && ([key, value] as const);
      });
      if (entry) return entry;
      throw createInvalidBackupError(`The file’s record "${key}" is invalid`);
    }),
  );
}

/**
 * Returns the writes that restore the records. A card that only this desktop has stays, unless it has no data and
 * the backup brings a new card of the same widget. A card that is in use here is not taken off the desktop.
 */
export async function createRecordWrites(
  store: Store,
  restored: Map<string, unknown>,
): Promise<RecordWrite[]> {
  const { layout, writer } = store;
  // Like a permission, seeing searches is allowed only by the user, never by a file.
  const changes = new Map(
    [...restored].filter(
      ([key]) => !key.startsWith('pref/searchAccess:') && !key.startsWith(SHARE_KEY_PREFIX),
    ),
  );
  const here = new Set(layout.read().map(([id]) => `card/${id}`));
  const newCards = [...restored].flatMap(([key, card]) =>
    key.startsWith('card/') && !here.has(key) ? (card as CardRecord) : [],
  );
  const used = await listCardsInUse(store);
  for (const [id, card] of layout.read()) {
    const key = `card/${id}`;
    const isReplaced = newCards.some(
      ({ widgetId, status }) => widgetId === card.widgetId && (!status || card.status),
    );
    if (restored.has(key)) {
      if (!card.status && (restored.get(key) as CardRecord).status) changes.delete(key);
    } else if (isReplaced && !used.has(id)) changes.set(key, undefined);
  }
  // The first page is not stored until it changes, and would otherwise vanish among the restored ones.
  for (const [id, page] of layout.pages.read()) {
    const hasCards = layout.cards
      .peek()
      .some((card) => card.pageId === id && !changes.has(`card/${card.id}`));
    if (hasCards && !changes.has(`page/${id}`)) changes.set(`page/${id}`, page);
  }
  const at = writer.nextTimestamp();
  return [...changes].map(([key, value]) => [key, at, JSON.stringify(value)]);
}

/** Returns the ids of the cards that are shared, or have data, settings or wires. */
async function listCardsInUse({ data, prefs }: Store): Promise<Set<unknown>> {
  const ids = new Set<unknown>(listSharedCards(prefs).keys());
  for (const [path, text] of await data.readLatest('data/')) {
    if (text === undefined) continue;
    const [, space, key] = splitKey(path);
    const ends = space === WIRES_SPACE && tryParseJson(key);
    for (const id of Array.isArray(ends) ? ends : [findCardId(space)]) ids.add(id);
  }
  return ids;
}
