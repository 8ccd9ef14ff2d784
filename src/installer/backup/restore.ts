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

type Row = Backup['bundles'][number];

/**
 * A user who cannot install gets no bundles and no catalogs. Only the storing runs inside `whileStopped`, so a
 * wrong file or a Cancel disturbs no running widget.
 */
export async function restore(context: InstallerContext, file: Blob): Promise<{ bundles: number }> {
  const backup = await readBackup(file);
  const { store, canInstall } = context;
  const bundles = canInstall ? await readBundles(backup, context) : [];
  const catalogs = canInstall ? await unknownCatalogs(store, backup) : [];
  const manifests = bundles.map(({ manifest }) => manifest);
  assertNoConflicts(manifests, store.installed.peek());
  const rows = bundles.map((bundle) => describeForConsent(store, bundle, []));
  await askConsent(context, { kind: 'restore', bundles: rows, catalogs });
  await context.whileStopped('*', () => layOver(store, { ...backup, catalogs }, bundles));
  requestPersistentStorage();
  return { bundles: bundles.length };
}

/** Bundles, data and catalogs are stored together or not at all. */
async function layOver(store: Store, backup: Backup, bundles: (Bundle & Row)[]): Promise<void> {
  const manifests = bundles.map(({ manifest }) => manifest);
  const records: InstalledRecord[] = [];
  const files = new Map<string, FilesRecord>();
  for (const bundle of bundles) {
    const [record, packed] = await createRecord(bundle, bundle.catalog);
    const old = store.find(record.manifest.slug);
    // The same code keeps what it was allowed here. A new revision restarts it in other tabs.
    const kept = old && (await hasSameFiles(store, old, bundle)) && { ...old, revision: record.revision };
    records.push(kept || { ...record, ...(bundle.revoked && { revoked: bundle.revoked }) });
    files.set(record.revision, packed);
  }

  const slugs = manifests.map(({ slug }) => slug);
  const withData = new Set(backup.data.map(([slug]) => slug));
  const update = (stored: (InstalledRecord | undefined)[]): InstalledRecord[] => {
    assertNoConflicts(manifests, stored);
    return records;
  };
  const extraWrites = [
    ...(await dataChanges(store, backup)),
    ...backup.catalogs.map(createEmptyCatalogRecord),
  ];
  await store.commit({ slugs, files, update, extraWrites }, async () => {
    for (const slug of withData) await store.data.replaced(slug, false);
  });
  restoreLayout(store, backup);
}

/** A backup's bundles are validated like any upload. One that fails is left out, and its data still comes. */
async function readBundles(backup: Backup, { prompts }: InstallerOptions): Promise<(Bundle & Row)[]> {
  const bundles = [];
  for (const row of backup.bundles) {
    try {
      bundles.push({ ...row, ...(await readInWorker(backup.archives.get(row.slug) as Blob)) });
    } catch (error) {
      prompts.toast(`"${row.slug}" in this backup cannot be installed. ${errorMessage(error)}`, {
        tone: 'error',
      });
    }
  }
  return bundles;
}

/** A catalog that is known here is left as it is, so that no backup can change a pinned key. */
async function unknownCatalogs({ database }: Store, { catalogs }: Backup): Promise<Backup['catalogs']> {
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
    return bytes?.length === size && bytes.every((byte, at) => byte === content[start + at]);
  });
}

/** Keys that the backup lacks stay as they are. */
async function dataChanges(store: Store, { data }: Backup): Promise<DatabaseWrite[]> {
  const merged = new Map((await store.data.read('data/')).map(([path, , text]) => [path, text]));
  const newer = new Set(
    (await store.database.list('data/')).flatMap(([path, r]) => (isNewer(r) ? [path] : [])),
  );
  const at = store.data.stamp();
  const changes = data.flatMap(([slug, space, key, text]) => {
    const prefix = tryOrUndefined(() => spacePrefix(slug, space));
    if (!prefix || isSecret(space) || newer.has(prefix + key)) return [];
    merged.set(prefix + key, text);
    return [toDatabaseWrite([prefix + key, at, text])];
  });

  const used = new Map<string, number>();
  for (const [path, text] of merged) {
    const [slug, , key] = splitKey(path);
    used.set(slug, (used.get(slug) ?? 0) + recordSize(key, text));
  }
  const [full] = data.find(([slug]) => (used.get(slug) ?? 0) > QUOTA_BYTES) ?? [];
  if (full === undefined) return changes;
  throw new DeskshopError(
    'quota_exceeded',
    `With what it has here, the data of "${full}" would pass 10 MiB. Uninstall it with its data, then restore.`,
  );
}

function restoreLayout({ layout, prefs }: Store, backup: Backup): void {
  layout.edit((now) => {
    const restored = new Map(backup.cards.map((card) => [card.id, card]));
    now.cards = [...restored.values(), ...now.cards.filter(({ id }) => !restored.has(id))];
    now.enabled.push(...backup.enabled);
  });
  for (const [name, value] of backup.prefs) prefs.set(name as PrefName, value);
}
