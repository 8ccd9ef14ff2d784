import { spacePrefix } from '../../protocol/data-keys.ts';
import { createImportedMark, DESKTOP_MODE_PREFIX, listDesktopModeKeys } from '../../store/desktop-mode.ts';
import { listKeysToRead, type RecordWrite, resolveWrites } from '../../store/envelope.ts';
import { safeLocalStorage } from '../../store/local-storage.ts';
import type { LocalStore } from '../../store/store.ts';
import type { InstalledRecord } from '../../store/types.ts';

/**
 * Copies what each widget stored under Desktop Mode to its first card here. It does so once per widget, and
 * never overwrites a value.
 */
export async function importDesktopModeData(
  { database, writer, layout }: LocalStore,
  records: (InstalledRecord | undefined)[],
): Promise<void> {
  if (safeLocalStorage.keys(DESKTOP_MODE_PREFIX).length === 0) return;
  for (const { slug, id, type } of records.flatMap((record) => record?.manifest ?? [])) {
    const keys = listDesktopModeKeys(id);
    if (keys.length === 0) continue;
    const prefix = spacePrefix(slug, type === 'widget' ? (await layout).reserveFirstCard(id) : id);
    // The earliest possible timestamp lets any other write win, also one that is still in the journal.
    const writes = keys.map(
      (key): RecordWrite => [prefix + key, 1, safeLocalStorage.get(`${DESKTOP_MODE_PREFIX}${id}.${key}`)],
    );
    const mark = createImportedMark(slug);
    await database
      .update([mark[0], ...listKeysToRead(writes.map(([key]) => key))], ([alreadyImported, ...stored]) =>
        alreadyImported ? [] : [...resolveWrites(writer.deviceId, writes, stored), mark],
      )
      // The originals are not deleted, so the next start tries again.
      .catch(() => {});
  }
}
