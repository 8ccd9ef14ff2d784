import { batch } from '@preact/signals';
import { bundlePrefix } from '../protocol/data-keys.ts';
import { getLeasesKey } from '../services/queue/leases.ts';
import { getUsageDeletions } from '../services/usage/records.ts';
import type { DatabaseWrite } from '../store/database.ts';
import { TOMBSTONE_PREFIX, toDatabaseWrites } from '../store/envelope.ts';
import { listOwnerDeletions } from '../store/owners.ts';
import { PREF_NAMES } from '../store/pref-names.ts';
import { RECORD_TYPES } from '../store/record-types.ts';
import { removeSlug } from '../store/slug-lists.ts';
import type { Store } from '../store/store.ts';
import type { Prefs } from '../store/types.ts';
import { isNewer } from '../store/versions.ts';

/**
 * Returns the writes that erase a bundle's data and its queue's leases. A key can be as private as its value, so
 * one tombstone for the bundle's prefix stands for all of them.
 */
export async function listDataDeletions({ database, writer }: Store, slug: string): Promise<DatabaseWrite[]> {
  const prefix = bundlePrefix(slug);
  const records = (await Promise.all([prefix, TOMBSTONE_PREFIX + prefix].map(database.list))).flat();
  const data = records.filter(([, record]) => !isNewer(RECORD_TYPES.data, record));
  const leases = (await database.get(getLeasesKey(slug))) as { version?: number } | undefined;
  const keys = [...data.map(([key]) => key), ...(leases?.version === 1 ? [getLeasesKey(slug)] : [])];
  return [
    ...keys.map((key): DatabaseWrite => [key, undefined]),
    ...toDatabaseWrites(writer.deviceId, [prefix, writer.nextTimestamp(), undefined]),
  ];
}

/** Returns the writes that erase a bundle's data, the record of its owner, and its screen time. */
export async function listDeletions(store: Store, slug: string): Promise<DatabaseWrite[]> {
  const { database } = store;
  return [
    ...(await listDataDeletions(store, slug)),
    ...(await listOwnerDeletions(database, slug)),
    ...(await getUsageDeletions(database, slug)),
  ];
}

/** Deactivates a bundle, so that installing it again neither applies nor opens it. */
export function deactivate(prefs: Prefs, slug: string): void {
  batch(() => {
    for (const name of PREF_NAMES.choices) if (prefs.get(name) === slug) prefs.set(name, undefined);
    removeSlug(prefs, 'windows', slug);
  });
}

/** Deletes the preferences that refer to a bundle, such as its window's position. */
export function deletePrefs(prefs: Prefs, slug: string): void {
  batch(() => {
    for (const name of PREF_NAMES.lists) removeSlug(prefs, name, slug);
    for (const prefix of PREF_NAMES.prefixes) prefs.set(`${prefix}${slug}`, undefined);
  });
}
