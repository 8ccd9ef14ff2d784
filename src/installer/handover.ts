import { hasCode, type Manifest } from '../bundle/bundle.ts';
import { bundlePrefix, isSecretSpace } from '../protocol/data-keys.ts';
import type { DatabaseWrite } from '../store/database.ts';
import { createImportedMark, deleteDesktopModeData, listDesktopModeKeys } from '../store/desktop-mode.ts';
import { type DataOwner, isSameOwner, listOwnerDeletions, readOwner, toOwner } from '../store/owners.ts';
import { leaveSharedCards } from '../store/share-markers.ts';
import type { Store } from '../store/store.ts';
import type { InstalledRecord } from '../store/types.ts';
import { listDataDeletions } from './cleanup.ts';
import { deleteWires, listIncomingWires } from './incoming-wires.ts';
import { hashFiles } from './new-record.ts';
import type { Handover } from './types.ts';

/** Returns a record as an owner. An older record's hash is computed, if its files can be read. */
export async function describeOwner(store: Store, record: InstalledRecord): Promise<DataOwner> {
  const hash = record.hash ?? (await store.bundleStore.readFiles(record).then(hashFiles, () => undefined));
  return { ...toOwner(record), hash };
}

/** Returns whether a slug's data belongs to this installed record. A bundle without code has no data. */
export function ownsData(record: InstalledRecord): boolean {
  return hasCode(record.manifest) && !record.needsReview;
}

export function findDataOwner(store: Store, slug: string): Promise<DataOwner | undefined> {
  const record = store.find(slug);
  return record && ownsData(record) ? describeOwner(store, record) : readOwner(store.database, slug);
}

/** Returns what `next` would get from different code, if anything. `owner` is the result of `findDataOwner`. */
export async function findHandover(
  store: Store,
  next: InstalledRecord,
  owner: DataOwner | undefined,
): Promise<Handover | undefined> {
  const { manifest } = next;
  if (!hasCode(manifest)) return undefined;
  if (owner && isSameOwner(owner, next)) return undefined;
  const spaces = await store.data.listSpaces(manifest.slug);
  const hasWires = (await listIncomingWires(store, manifest)).length > 0;
  // A bundle that is still installed may save something while the user decides, or in its teardown.
  const hasData =
    spaces.length > 0 || listDesktopModeKeys(manifest.id).length > 0 || !!store.find(manifest.slug);
  return hasData || hasWires ? { owner, hasSecrets: spaces.some(isSecretSpace), hasWires } : undefined;
}

/** The part of a commit that gives slugs to new code. */
interface OwnerChange {
  writes: DatabaseWrite[];
  afterStored(): Promise<void>;
}

/**
 * Prepares the writes that make these bundles the owners of their slugs, and erase the data of those in
 * `startEmpty`, which must be stopped. `keptKeys` are database keys that the same commit writes again.
 */
export async function prepareOwnerChange(
  store: Store,
  manifests: Manifest[],
  startEmpty: readonly string[],
  keptKeys: ReadonlySet<string> = new Set(),
): Promise<OwnerChange> {
  const withCode = manifests.filter(hasCode);
  const emptied = withCode.filter(({ slug }) => startEmpty.includes(slug));
  const writes: DatabaseWrite[] = [];
  const wires: string[] = [];
  for (const { slug } of withCode) writes.push(...(await listOwnerDeletions(store.database, slug)));
  for (const { slug } of emptied) leaveSharedCards(store.prefs, slug);
  // The journal is flushed first, so that none of its entries can bring data back.
  if (emptied.length > 0) await store.journal.flush();
  for (const manifest of emptied) {
    for (const write of await listDataDeletions(store, manifest.slug)) writes.push(write);
    if (listDesktopModeKeys(manifest.id).length > 0) writes.push(createImportedMark(manifest.slug));
    wires.push(...(await listIncomingWires(store, manifest)).filter((key) => !keptKeys.has(key)));
  }
  return {
    writes,
    async afterStored() {
      for (const { slug, id } of emptied) {
        store.journal.discard(bundlePrefix(slug));
        store.data.detach(slug);
        deleteDesktopModeData(id);
      }
      await deleteWires(store, wires);
    },
  };
}
