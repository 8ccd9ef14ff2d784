import { listStoredCatalogs } from '../catalog/cache.ts';
import { reserveStrayData } from '../store/migration/stray-data.ts';
import { pruneTombstones, pruneVersion1Items } from '../store/prune.ts';
import type { Store } from '../store/store.ts';
import type { InstalledRecord, Publisher } from '../store/types.ts';
import { describeOwner } from './handover.ts';

/** Does the work on the store that nothing waits for. Whatever fails is tried again on the next visit. */
export async function runMaintenance(store: Store): Promise<void> {
  await reserveStrayData(store);
  await pruneTombstones(store.database);
  await pruneVersion1Items(store.name, store.database);
  // On a shared site, a missing publisher tells each user's browser that the bundle has had their data all along.
  if (store.sharesBundles) return;
  for (const record of store.installed.peek())
    if (!record.hash || !record.publisher) await completeRecord(store, record);
}

/**
 * Gives a record from the first release its hash and its publisher. Other tabs are not told, because one of that
 * release would stop the bundle on finding its record in a newer version.
 */
async function completeRecord(store: Store, record: InstalledRecord): Promise<void> {
  const { hash } = await describeOwner(store, record);
  if (!hash) return;
  const publisher = record.publisher ?? (await findPublisher(store, record));
  await store.bundleStore.change({
    slugs: [record.manifest.slug],
    update: ([stored]) => [stored?.revision === record.revision ? { ...stored, hash, publisher } : stored],
  });
}

async function findPublisher({ database }: Store, { catalog }: InstalledRecord): Promise<Publisher> {
  if (!catalog) return 'upload';
  const publicKey = (await listStoredCatalogs(database)).find(({ url }) => url === catalog)?.publicKey;
  return publicKey ? `key:${publicKey}` : 'unsigned';
}
