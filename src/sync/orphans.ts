import { getCardId, isSecretKey } from '../protocol/data-keys.ts';
import { type RecordWrite, toDatabaseWrites } from '../store/envelope.ts';
import type { SyncContext } from './context.ts';
import { addLoser, ROW_VERSION, readRow, SYNCED_PREFIX, type SyncedRow } from './rows.ts';

/**
 * An edit survives another device's deletion of its value. If that device has deleted the card too, nothing could
 * show the edit, so it becomes a conflict in the history. `cardIds` are the cards that may just have been deleted.
 */
export async function moveOrphansToHistory(
  { store, markers }: SyncContext,
  cardIds: string[],
): Promise<void> {
  const { data, database, layout, writer } = store;
  const deleted = new Set(cardIds);
  for (const [id] of layout.read()) deleted.delete(id);
  await store.journal.flush();
  const orphans = [...(await data.readLatest('data/'))].flatMap(([path, text]) =>
    text !== undefined && deleted.has(getCardId(path)) && !isSecretKey(path) ? [{ path, text }] : [],
  );
  if (orphans.length === 0) return;
  const at = writer.nextTimestamp();
  const toDeletion = (path: string): RecordWrite => [path, at, undefined];
  await database.update(
    orphans.map(({ path }) => SYNCED_PREFIX + path),
    (rows) =>
      orphans.flatMap(({ path, text }, index) => {
        const synced = readRow<SyncedRow>(rows[index]) ?? { v: ROW_VERSION, revision: 0 };
        const losers = addLoser(synced.losers, { text, isRemote: false, notify: !markers.isAutomatic(path) });
        return [
          ...toDatabaseWrites(writer.deviceId, toDeletion(path)),
          [SYNCED_PREFIX + path, { ...synced, losers }],
        ];
      }),
  );
  data.publishRemote(orphans.map(({ path }) => [toDeletion(path), true]));
}
