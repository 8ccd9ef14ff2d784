import { spacePrefix } from '../../store/data-keys.ts';
import type { Database, DatabaseWrite } from '../../store/database.ts';
import { DESKTOP_MODE_PREFIX, desktopModeKeys } from '../../store/desktop-mode.ts';
import { toDatabaseWrite } from '../../store/journal.ts';
import { safeLocalStorage } from '../../store/local-storage.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { VERSION } from '../../store/versions.ts';

/** Copies what widgets stored under Desktop Mode to their first cards here: once each, and over nothing. */
export async function importDesktopModeData(
  database: Database,
  records: (InstalledRecord | undefined)[],
): Promise<void> {
  if (safeLocalStorage.keys(DESKTOP_MODE_PREFIX).length === 0) return;
  for (const { slug, id } of records.flatMap((record) => record?.manifest ?? [])) {
    const keys = desktopModeKeys(id);
    if (keys.length === 0) continue;
    const pathOf = (key: string): string => spacePrefix(slug, id) + key;
    await database
      .update([`adopted/${slug}`, ...keys.map(pathOf)], ([adopted, ...stored]) => {
        if (adopted) return [];
        // With the earliest possible stamp, they give way to any write that is still in the journal.
        const copies = keys
          .filter((_, index) => stored[index] === undefined)
          .map(
            (key): DatabaseWrite =>
              toDatabaseWrite([pathOf(key), 1, safeLocalStorage.get(`${DESKTOP_MODE_PREFIX}${id}.${key}`)]),
          );
        return [...copies, [`adopted/${slug}`, { v: VERSION }]];
      })
      // The originals stay, so the next boot tries again.
      .catch(() => {});
  }
}
