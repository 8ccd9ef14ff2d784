import type { Bundle } from '../../bundle/bundle.ts';
import { DeskshopError, messageOf } from '../../bundle/errors.ts';
import { keptCatalogs, unfetchedCatalog } from '../../catalog/copies.ts';
import { spacePrefix, splitKey } from '../../store/data-keys.ts';
import type { Change } from '../../store/database.ts';
import { dataChange } from '../../store/journal.ts';
import { attempt } from '../../store/local.ts';
import type { PrefName } from '../../store/pref-names.ts';
import { cost, QUOTA } from '../../store/quota.ts';
import type { Entry } from '../../store/records.ts';
import type { PackedFiles } from '../../store/shelf.ts';
import type { Store } from '../../store/store.ts';
import { isNewer } from '../../store/versions.ts';
import type { LibraryOptions } from '../library.ts';
import { type Backup, isSecret, readBackup } from './backup-format.ts';
import { askConsent, describe } from './consent.ts';
import { askToPersist, newEntry, refuseClashes } from './new-entries.ts';
import { read } from './read.ts';

type Row = Backup['bundles'][number];

/**
 * A user who cannot install gets no bundles and no catalogs. Only the storing runs inside `whileStopped`, so a
 * wrong file or a Cancel disturbs no running widget.
 */
export async function restore(
  store: Store,
  library: LibraryOptions,
  file: Blob,
  whileStopped = (work: () => Promise<void>): Promise<void> => work(),
): Promise<{ bundles: number }> {
  const backup = await readBackup(file);
  const { canInstall = true } = library;
  const bundles = canInstall ? await readBundles(backup, library) : [];
  const catalogs = canInstall ? await unknownCatalogs(store, backup) : [];
  const manifests = bundles.map(({ manifest }) => manifest);
  refuseClashes(manifests, store.entries.peek());
  const rows = bundles.map((bundle) => describe(store, bundle, []));
  await askConsent(library, { kind: 'restore', bundles: rows, catalogs });
  await whileStopped(() => layOver(store, { ...backup, catalogs }, bundles));
  askToPersist();
  return { bundles: bundles.length };
}

/** Bundles, data and catalogs are stored together or not at all. */
async function layOver(store: Store, backup: Backup, bundles: (Bundle & Row)[]): Promise<void> {
  const manifests = bundles.map(({ manifest }) => manifest);
  const entries: Entry[] = [];
  const files = new Map<string, PackedFiles>();
  for (const bundle of bundles) {
    const [entry, packed] = await newEntry(bundle, bundle.catalog);
    const old = store.find(entry.manifest.slug);
    // The same code keeps what it was allowed here. A new revision restarts it in other tabs.
    const kept = old && (await hasSameFiles(store, old, bundle)) && { ...old, revision: entry.revision };
    entries.push(kept || { ...entry, ...(bundle.revoked && { revoked: bundle.revoked }) });
    files.set(entry.revision, packed);
  }

  const slugs = manifests.map(({ slug }) => slug);
  const withData = new Set(backup.data.map(([slug]) => slug));
  const decide = (stored: (Entry | undefined)[]): Entry[] => {
    refuseClashes(manifests, stored);
    return entries;
  };
  const alongside = [...(await dataChanges(store, backup)), ...backup.catalogs.map(unfetchedCatalog)];
  await store.commit({ slugs, files, decide, alongside }, async () => {
    for (const slug of withData) await store.data.replaced(slug, false);
  });
  restoreLayout(store, backup);
}

/** A backup's bundles are validated like any upload. One that fails is left out, and its data still comes. */
async function readBundles(backup: Backup, { prompts }: LibraryOptions): Promise<(Bundle & Row)[]> {
  const bundles = [];
  for (const row of backup.bundles) {
    try {
      bundles.push({ ...row, ...(await read(backup.archives.get(row.slug) as Blob)) });
    } catch (error) {
      prompts.toast(`"${row.slug}" in this backup cannot be installed. ${messageOf(error)}`, {
        tone: 'error',
      });
    }
  }
  return bundles;
}

/** A catalog that is known here is left as it is, so that no backup can change a pinned key. */
async function unknownCatalogs({ database }: Store, { catalogs }: Backup): Promise<Backup['catalogs']> {
  const unknown = new Map(catalogs.map((catalog) => [catalog.url, catalog]));
  for (const { url } of await keptCatalogs(database)) unknown.delete(url);
  return [...unknown.values()];
}

async function hasSameFiles(store: Store, old: Entry, { files }: Bundle): Promise<boolean> {
  const packed = await store.shelf.files(old).catch(() => undefined);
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
async function dataChanges(store: Store, { data }: Backup): Promise<Change[]> {
  const merged = new Map((await store.data.read('data/')).map(([path, , text]) => [path, text]));
  const newer = new Set(
    (await store.database.list('data/')).flatMap(([path, r]) => (isNewer(r) ? [path] : [])),
  );
  const at = store.data.stamp();
  const changes = data.flatMap(([slug, space, key, text]) => {
    const prefix = attempt(() => spacePrefix(slug, space));
    if (!prefix || isSecret(space) || newer.has(prefix + key)) return [];
    merged.set(prefix + key, text);
    return [dataChange([prefix + key, at, text])];
  });

  const used = new Map<string, number>();
  for (const [path, text] of merged) {
    const [slug, , key] = splitKey(path);
    used.set(slug, (used.get(slug) ?? 0) + cost(key, text));
  }
  const [full] = data.find(([slug]) => (used.get(slug) ?? 0) > QUOTA) ?? [];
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
