import { spacePrefix } from '../store/data-keys.ts';
import type { Change, Database } from '../store/database.ts';
import { DESKTOP_MODE_PREFIX, desktopModeKeys } from '../store/desktop-mode.ts';
import { dataChange } from '../store/journal.ts';
import { local } from '../store/local.ts';
import type { Entry } from '../store/records.ts';
import { VERSION } from '../store/versions.ts';

/** Copies what widgets stored under Desktop Mode to their first cards here: once each, and over nothing. */
export async function adoptHostData(database: Database, entries: (Entry | undefined)[]): Promise<void> {
  if (local.keys(DESKTOP_MODE_PREFIX).length === 0) return;
  for (const { slug, id } of entries.flatMap((entry) => entry?.manifest ?? [])) {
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
            (key): Change => dataChange([pathOf(key), 1, local.get(`${DESKTOP_MODE_PREFIX}${id}.${key}`)]),
          );
        return [...copies, [`adopted/${slug}`, { v: VERSION }]];
      })
      // The originals stay, so the next boot tries again.
      .catch(() => {});
  }
}
