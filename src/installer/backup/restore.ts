import type { Bundle } from '../../bundle/bundle.ts';
import { createEmptyCatalogRecord, listStoredCatalogs } from '../../catalog/cache.ts';
import { DeskshopError, errorMessage, tryOrUndefined } from '../../common/errors.ts';
import { recordSize } from '../../common/record-size.ts';
import type { FilesRecord } from '../../store/bundle-store.ts';
import { QUOTA_BYTES } from '../../store/data.ts';
import { spacePrefix, splitKey } from '../../store/data-keys.ts';
import type { DatabaseWrite } from '../../store/database.ts';
import { toDatabaseWrite } from '../../store/journal.ts';
import type { PrefName } from '../../store/pref-names.ts';
import type { Store } from '../../store/store.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { isNewer } from '../../store/versions.ts';
import { askConsent, describeForConsent } from '../consent.ts';
import { assertNoConflicts, createRecord, requestPersistentStorage } from '../new-record.ts';
import type { InstallerContext, InstallerOptions } from '../types.ts';
import { readInWorker } from '../worker/client.ts';
import { type Backup, isSecret, readBackup } from './format.ts';

type BackupBundle = Backup['bundles'][number];

/**
 * Restores a backup, without its bundles and catalogs if the user cannot install. Bundles are stopped only
 * for the final write, so an invalid file or a declined consent interrupts no widget.
 */
export async function restoreBackup(context: InstallerContext, file: Blob): Promise<{ bundles: number }> {
  const backup = await readBackup(file);
  const { store, canInstall } = context;
  const bundles = canInstall ? await readBundles(backup, context) : [];
  const catalogs = canInstall ? await findNewCatalogs(store, backup) : [];
  const manifests = bundles.map(({ manifest }) => manifest);
  assertNoConflicts(manifests, store.installed.peek());
  const summaries = bundles.map((bundle) => describeForConsent(store, bundle, []));
  await askConsent(context, { kind: 'restore', bundles: summaries, catalogs });
  await context.whileStopped('*', () => applyBackup(store, { ...backup, catalogs }, bundles));
  requestPersistentStorage();
  return { bundles: bundles.length };
}

/** Bundles, data and catalogs are stored together or not at all. */
async function applyBackup(store: Store, backup: Backup, bundles: (Bundle & BackupBundle)[]): Promise<void> {
  const manifests = bundles.map(({ manifest }) => manifest);
  const records: InstalledRecord[] = [];
  const files = new Map<string, FilesRecord>();
  for (const bundle of bundles) {
    const [record, packed] = await createRecord(bundle, bundle.catalog);
    const old = store.find(record.manifest.slug);
    // Identical code keeps the permissions that it has here. The new revision restarts it in other tabs.
    if (old && (await hasSameFiles(store, old, bundle))) records.push({ ...old, revision: record.revision });
    else records.push({ ...record, ...(bundle.revoked && { revoked: bundle.revoked }) });
    files.set(record.revision, packed);
  }

  const slugs = manifests.map(({ slug }) => slug);
  const slugsWithData = new Set(backup.data.map(([slug]) => slug));
  const update = (stored: (InstalledRecord | undefined)[]): InstalledRecord[] => {
    assertNoConflicts(manifests, stored);
    return records;
  };
  const extraWrites = [
    ...(await createDataWrites(store, backup)),
    ...backup.catalogs.map(createEmptyCatalogRecord),
  ];
  await store.commit({ slugs, files, update, extraWrites }, async () => {
    for (const slug of slugsWithData) await store.data.notifyReplaced(slug, false);
  });
  restoreLayout(store, backup);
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

async function hasSameFiles(store: Store, old: InstalledRecord, { files }: Bundle): Promise<boolean> {
  const packed = await store.bundleStore.readFiles(old).catch(() => undefined);
  if (packed?.index.length !== files.size) return false;
  const content = new Uint8Array(await packed.content.arrayBuffer());
  let end = 0;
  return packed.index.every(([path, size]) => {
    const start = end;
    end += size;
    const bytes = files.get(path);
    return bytes?.length === size && bytes.every((byte, index) => byte === content[start + index]);
  });
}

/** Returns the writes that restore the backup's data. Keys that the backup lacks are left unchanged. */
async function createDataWrites(store: Store, { data }: Backup): Promise<DatabaseWrite[]> {
  const merged = new Map((await store.data.read('data/')).map(([path, , text]) => [path, text]));
  const newerKeys = new Set(
    (await store.database.list('data/')).flatMap(([path, record]) => (isNewer(record) ? [path] : [])),
  );
  const timestamp = store.data.nextTimestamp();
  const writes = data.flatMap(([slug, space, key, text]) => {
    const prefix = tryOrUndefined(() => spacePrefix(slug, space));
    if (!prefix || isSecret(space) || newerKeys.has(prefix + key)) return [];
    merged.set(prefix + key, text);
    return [toDatabaseWrite([prefix + key, timestamp, text])];
  });

  const used = new Map<string, number>();
  for (const [path, text] of merged) {
    const [slug, , key] = splitKey(path);
    used.set(slug, (used.get(slug) ?? 0) + recordSize(key, text));
  }
  const [overQuota] = data.find(([slug]) => (used.get(slug) ?? 0) > QUOTA_BYTES) ?? [];
  if (overQuota === undefined) return writes;
  throw new DeskshopError(
    'quota_exceeded',
    `The restored and existing data of "${overQuota}" would together exceed 10 MiB. Uninstall it with its data, then restore.`,
  );
}

function restoreLayout({ layout, prefs }: Store, backup: Backup): void {
  layout.edit((layoutState) => {
    const restored = new Map(backup.cards.map((card) => [card.id, card]));
    layoutState.cards = [...restored.values(), ...layoutState.cards.filter(({ id }) => !restored.has(id))];
    layoutState.enabled.push(...backup.enabled);
  });
  for (const [name, value] of backup.prefs) prefs.set(name as PrefName, value);
}
