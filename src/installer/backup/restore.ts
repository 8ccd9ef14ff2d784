import { type Bundle, hasCode, type Manifest } from '../../bundle/bundle.ts';
import { createEmptyCatalogRecord, listStoredCatalogs } from '../../catalog/cache.ts';
import { DeskshopError, errorMessage, tryOrUndefined } from '../../common/errors.ts';
import { recordSize } from '../../common/record-size.ts';
import { isSecretSpace, spacePrefix, splitKey } from '../../protocol/data-keys.ts';
import type { FilesRecord } from '../../store/bundle-store.ts';
import { QUOTA_BYTES } from '../../store/data.ts';
import { openEditMarkers } from '../../store/edit-markers.ts';
import { prepareWrites, type RecordWrite } from '../../store/envelope.ts';
import { safeLocalStorage } from '../../store/local-storage.ts';
import { findCardId } from '../../store/migration/convert.ts';
import { getAccountKey } from '../../store/outbox.ts';
import { isSameOwner, listOwnerDeletions } from '../../store/owners.ts';
import { listSharedCards } from '../../store/share-markers.ts';
import type { Store } from '../../store/store.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { readCachedRevocation } from '../catalogs/revocation.ts';
import { askConsent, assertConsentIsCurrent, type ConsentSummary, describeForConsent } from '../consent.ts';
import { findDataOwner, prepareOwnerChange } from '../handover.ts';
import { assertNoConflicts, createRecord } from '../new-record.ts';
import { requestPersistentStorage } from '../persistence.ts';
import type { InstallerContext, InstallerOptions } from '../types.ts';
import { readInWorker } from '../worker/client.ts';
import { type Backup, readBackup } from './format.ts';
import { createRecordWrites, readRecords } from './records.ts';
import { listReplacedData } from './replaced-data.ts';

type BackupBundle = Backup['bundles'][number];

interface RestoredBundle {
  record: InstalledRecord;
  files: FilesRecord;
  summary: ConsentSummary;
}

/**
 * Restores a backup, without its bundles and catalogs if the user cannot install. Bundles are stopped only
 * for the final write, so an invalid file or a declined consent interrupts no widget.
 */
export async function restoreBackup(context: InstallerContext, file: Blob): Promise<{ bundles: number }> {
  const { store, canInstall } = context;
  const whole = await readBackup(file);
  const records = readRecords(whole);
  // Other people's changes to a shared card must not be rolled back with this user's own.
  const shared = listSharedCards(store.prefs);
  const backup = { ...whole, data: whole.data.filter(([, space]) => !shared.has(findCardId(space) ?? '')) };
  const bundles = canInstall ? await readBundles(backup, context) : [];
  const catalogs = canInstall ? await findNewCatalogs(store, backup) : [];
  const manifests = bundles.map(({ manifest }) => manifest);
  assertNoConflicts(manifests, store.installed.peek());
  const restored: RestoredBundle[] = [];
  for (const bundle of bundles) restored.push(await prepareBundle(store, bundle));
  const dataReaders = listSlugsWithoutCode(backup, manifests).flatMap((slug) => {
    const manifest = store.find(slug)?.manifest;
    return manifest && hasCode(manifest) ? manifest.name : [];
  });
  const summaries = restored.map(({ summary }) => summary);
  const startEmpty = await askConsent(context, {
    kind: 'restore',
    bundles: summaries,
    catalogs,
    dataReaders,
    replacedData: await listReplacedData(store, backup),
  });
  await context.whileStopped('*', () =>
    applyBackup(store, { ...backup, catalogs }, records, restored, startEmpty),
  );
  if (backup.data.length < whole.data.length)
    context.prompts.toast('Shared cards were left as they are. Their History has earlier versions.');
  void requestPersistentStorage(context);
  return { bundles: bundles.length };
}

/**
 * Anyone can edit a backup, so its bundles have no known publisher, unless they are the code that owns the
 * slug here. The catalog that a backup names still provides updates and revocations.
 */
async function prepareBundle(store: Store, bundle: Bundle & BackupBundle): Promise<RestoredBundle> {
  const [claimed, files] = await createRecord(bundle, { catalog: bundle.catalog, publisher: 'backup' });
  const described = await describeForConsent(store, bundle, claimed);
  // A restore does not switch on again what the user has switched off for the same code here.
  const summary = described.isSuccessor ? { ...described, asks: [] } : described;
  const owner = await findDataOwner(store, bundle.manifest.slug);
  const record: InstalledRecord =
    owner && isSameOwner(owner, claimed)
      ? {
          ...claimed,
          source: owner.catalog ? 'catalog' : 'upload',
          catalog: owner.catalog,
          publisher: owner.publisher,
        }
      : claimed;
  const revoked = (await readCachedRevocation(store.database, record)) ?? bundle.revoked;
  return { record: { ...record, grants: summary.asks, ...(revoked && { revoked }) }, files, summary };
}

/** Returns the slugs that get data from the backup, but no code. */
function listSlugsWithoutCode({ data }: Backup, manifests: Manifest[]): string[] {
  const slugs = new Set(data.map(([slug]) => slug));
  for (const manifest of manifests) if (hasCode(manifest)) slugs.delete(manifest.slug);
  return [...slugs];
}

/** Bundles, data, the layout, preferences and catalogs are stored together or not at all. */
async function applyBackup(
  store: Store,
  backup: Backup,
  records: Map<string, unknown>,
  restored: RestoredBundle[],
  startEmpty: readonly string[],
): Promise<void> {
  const summaries = restored.map(({ summary }) => summary);
  const manifests = summaries.map(({ manifest }) => manifest);
  const files = new Map(restored.map(({ record, files }) => [record.revision, files]));
  const update = (stored: (InstalledRecord | undefined)[]): InstalledRecord[] => {
    assertNoConflicts(manifests, stored);
    assertConsentIsCurrent(summaries, stored);
    return restored.map(({ record, summary }, index) => {
      const old = stored[index];
      if (!old || !summary.isSuccessor) return record;
      // Identical code keeps the permissions that it has here. The new revision restarts it in other tabs.
      const { needsReview: _needsReview, ...kept } = old;
      return { ...kept, revision: record.revision, hash: record.hash };
    });
  };

  // The journal is flushed first, so that none of its entries can bring back a card that gives way.
  await store.journal.flush();
  const values = await listRestoredValues(store, backup, startEmpty);
  const ownerChange = await prepareOwnerChange(store, manifests, startEmpty, new Set(values.keys()));
  // The data is stamped now, so that it is later than the tombstone of whatever the change of owner erases.
  const at = store.writer.nextTimestamp();
  const dataWrites = [...values].map(([key, text]): RecordWrite => [key, at, text]);
  const recordWrites = await createRecordWrites(store, records);
  const extraWrites = [
    ...ownerChange.writes,
    ...(await prepareWrites(store.database, store.writer.deviceId, [...dataWrites, ...recordWrites])),
    ...backup.catalogs.map(createEmptyCatalogRecord),
  ];
  // Kept data that is mixed with a backup's no longer has one known owner.
  for (const slug of listSlugsWithoutCode(backup, manifests))
    if (!store.find(slug)) extraWrites.push(...(await listOwnerDeletions(store.database, slug)));
  const slugs = manifests.map(({ slug }) => slug);
  if (safeLocalStorage.get(getAccountKey(store.name))) openEditMarkers(store.name).markEdits(values.keys());
  await store.commit({ slugs, files, update, extraWrites }, async () => {
    await ownerChange.afterStored();
    for (const slug of new Set(backup.data.map(([slug]) => slug)))
      await store.data.notifyReplaced(slug, false);
  });
  store.records.publish(recordWrites);
  store.layout.syncEnabledList();
}

/** Validates a backup's bundles like uploads. An invalid one is skipped, but its data is still restored. */
async function readBundles(
  backup: Backup,
  { prompts }: InstallerOptions,
): Promise<(Bundle & BackupBundle)[]> {
  const bundles = [];
  for (const listed of backup.bundles) {
    try {
      bundles.push({ ...listed, ...(await readInWorker(backup.archives.get(listed.slug) as Blob)) });
    } catch (error) {
      prompts.toast(`"${listed.slug}" in this backup cannot be installed. ${errorMessage(error)}`, {
        tone: 'error',
      });
    }
  }
  return bundles;
}

/**
 * Returns the backup's catalogs that are new here. The others are skipped, so that no backup can change a
 * pinned key.
 */
async function findNewCatalogs({ database }: Store, { catalogs }: Backup): Promise<Backup['catalogs']> {
  const unknown = new Map(catalogs.map((catalog) => [catalog.url, catalog]));
  for (const { url } of await listStoredCatalogs(database)) unknown.delete(url);
  return [...unknown.values()];
}

/** Returns the backup's data, by database key. Keys that the backup lacks are left unchanged. */
async function listRestoredValues(
  store: Store,
  { data }: Backup,
  startEmpty: readonly string[],
): Promise<Map<string, string>> {
  const merged = await store.data.readLatest('data/');
  for (const path of merged.keys()) if (startEmpty.includes(splitKey(path)[0])) merged.delete(path);
  const values = new Map<string, string>();
  for (const [slug, space, key, text] of data) {
    const prefix = tryOrUndefined(() => spacePrefix(slug, space));
    if (!prefix || isSecretSpace(space)) continue;
    for (const map of [values, merged]) map.set(prefix + key, text);
  }

  const used = new Map<string, number>();
  for (const [path, text] of merged) {
    const [slug, , key] = splitKey(path);
    used.set(slug, (used.get(slug) ?? 0) + recordSize(key, text));
  }
  const [overQuota] = data.find(([slug]) => (used.get(slug) ?? 0) > QUOTA_BYTES) ?? [];
  if (overQuota === undefined) return values;
  throw new DeskshopError(
    'quota_exceeded',
    `The restored and existing data of "${overQuota}" would together exceed 10 MiB. Uninstall it with its data, then restore.`,
  );
}
