import {
  getGrantedOrigins,
  getRequestedPermissions,
  isOrigin,
  type Permission,
} from '../bundle/permissions.ts';
import { DeskshopError } from '../common/errors.ts';
import { bundlePrefix } from '../protocol/data-keys.ts';
import { createOwnerWrite } from '../store/owners.ts';
import { leaveSharedCards } from '../store/share-markers.ts';
import type { Store } from '../store/store.ts';
import type { InstalledRecord } from '../store/types.ts';
import { readCachedRevocation } from './catalogs/revocation.ts';
import { deactivate, deletePrefs, listDeletions } from './cleanup.ts';
import { describeOwner, ownsData } from './handover.ts';
import { deleteWires, listIncomingWires } from './incoming-wires.ts';
import type { InstallerContext } from './types.ts';

export function assertCanInstall({ canInstall }: InstallerContext): void {
  if (canInstall) return;
  throw new DeskshopError(
    'missing_capability',
    'Your account may use what is installed, but not install or uninstall. Ask an administrator.',
  );
}

export async function uninstall(
  context: InstallerContext,
  slug: string,
  { deleteData = false }: { deleteData?: boolean } = {},
): Promise<void> {
  assertCanInstall(context);
  const { store } = context;
  const record = requireInstalled(slug, store.find(slug));
  const { id } = record.manifest;
  if (deleteData) leaveSharedCards(store.prefs, slug);
  // The journal is flushed first, so that none of its entries can bring data back if the page closes after
  // the commit.
  if (deleteData) await store.journal.flush();
  const extraWrites = deleteData ? await listDeletions(store, slug) : [];
  if (!deleteData && ownsData(record))
    extraWrites.push(createOwnerWrite(slug, await describeOwner(store, record)));
  await store.commit({ slugs: [slug], update: () => [undefined], extraWrites }, async () => {
    store.layout.setEnabled(id, false);
    deactivate(store.prefs, slug);
    if (!deleteData) return;
    deletePrefs(store.prefs, slug);
    store.journal.discard(bundlePrefix(slug));
    await store.data.notifyReplaced(slug, true);
    await deleteWires(store, await listIncomingWires(store, record.manifest));
    store.layout.erase(id);
  });
}

export async function rollBack(context: InstallerContext, slug: string): Promise<void> {
  assertCanInstall(context);
  const { store } = context;
  const target = store.find(slug)?.previous;
  const revoked = target && (await readCachedRevocation(store.database, target));
  await updateRecord(store, slug, ({ previous, manifest, grants, needsReview }) => {
    if (!previous)
      throw new DeskshopError('not_found', `${manifest.name} has no earlier version to roll back to.`);
    const denied = getRequestedPermissions(manifest).filter((permission) => !grants.includes(permission));
    return {
      ...previous,
      grants: previous.grants.filter((permission) => !denied.includes(permission)),
      rolledBackFrom: manifest.version,
      ...(revoked && previous.revision === target?.revision && { revoked }),
      ...(needsReview && { needsReview }),
    };
  });
}

export async function confirmUpdate(store: Store, slug: string): Promise<void> {
  const onTrialRecord = store.find(slug);
  if (!onTrialRecord?.onTrial) return;
  await updateRecord(store, slug, (record) => {
    const { onTrial: _onTrial, ...confirmed } = record;
    return record.revision === onTrialRecord.revision ? confirmed : record;
  });
}

export async function setPermission(
  store: Store,
  slug: string,
  permission: Permission | Permission[],
  granted: boolean,
): Promise<void> {
  const permissions = [permission].flat();
  const invalid = granted && permissions.find((each) => !getGrantedOrigins([each]).every(isOrigin));
  if (invalid) {
    throw new DeskshopError(
      'invalid_arguments',
      `"${invalid}" does not name an origin, such as https://example.com.`,
    );
  }
  const without = (grants: Permission[]): Permission[] =>
    grants.filter((other) => !permissions.includes(other));
  await updateRecord(store, slug, (record) => {
    if (granted) {
      const grants = [...new Set([...record.grants, ...permissions])];
      return grants.length === record.grants.length ? record : { ...record, grants };
    }
    // A permission that the user removes must not come back with a rollback.
    const previous = record.previous && { ...record.previous, grants: without(record.previous.grants) };
    return { ...record, grants: without(record.grants), ...(previous && { previous }) };
  });
}

export function setRevoked(store: Store, slug: string, reason: string | undefined): Promise<void> {
  return updateRecord(store, slug, ({ revoked: _revoked, ...record }) =>
    reason === undefined ? record : { ...record, revoked: reason },
  );
}

function updateRecord(
  store: Store,
  slug: string,
  change: (record: InstalledRecord) => InstalledRecord,
): Promise<void> {
  return store.commit({ slugs: [slug], update: ([record]) => [change(requireInstalled(slug, record))] });
}

function requireInstalled(slug: string, record: InstalledRecord | undefined): InstalledRecord {
  if (!record) throw new DeskshopError('not_installed', `No bundle with the slug "${slug}" is installed.`);
  return record;
}
