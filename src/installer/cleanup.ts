import { batch } from '@preact/signals';
import { leasesKey } from '../services/queue/leases.ts';
import { deletionsForBundle } from '../services/usage/records.ts';
import { bundlePrefix } from '../store/data-keys.ts';
import type { Database, DatabaseWrite } from '../store/database.ts';
import { PREF_NAMES } from '../store/pref-names.ts';
import { removeSlug } from '../store/slug-lists.ts';
import type { Prefs } from '../store/types.ts';
import { isNewer } from '../store/versions.ts';

/** The changes that erase a bundle's data, the leases on its queue, and the time spent in it. */
export async function deletionsFor(database: Database, slug: string): Promise<DatabaseWrite[]> {
  const data = (await database.list(bundlePrefix(slug))).filter(([, record]) => !isNewer(record));
  const leases = (await database.get(leasesKey(slug))) as { version?: number } | undefined;
  const keys = [...data.map(([key]) => key), ...(leases?.version === 1 ? [leasesKey(slug)] : [])];
  return [
    ...keys.map((key): DatabaseWrite => [key, undefined]),
    ...(await deletionsForBundle(database, slug)),
  ];
}

/** Takes a bundle out of use, so that installing it again neither applies nor opens it. */
export function dropFromUse(prefs: Prefs, slug: string): void {
  batch(() => {
    for (const name of PREF_NAMES.choices) if (prefs.get(name) === slug) prefs.set(name, undefined);
    removeSlug(prefs, 'windows', slug);
  });
}

/** Forgets what the user chose about a bundle, such as its window's place. */
export function forgetPrefs(prefs: Prefs, slug: string): void {
  batch(() => {
    for (const name of PREF_NAMES.lists) removeSlug(prefs, name, slug);
    for (const prefix of PREF_NAMES.prefixes) prefs.set(`${prefix}${slug}`, undefined);
  });
}
