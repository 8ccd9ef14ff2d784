import { getGrantedOrigins, isOrigin, type Permission } from '../bundle/permissions.ts';
import { createEmptyCatalogRecord, listStoredCatalogs } from '../catalog/cache.ts';
import { compareVersions } from '../catalog/versions.ts';
import { DeskshopError } from '../common/errors.ts';
import { readCachedRevocation } from '../installer/catalogs/revocation.ts';
import { deactivate } from '../installer/cleanup.ts';
import { describeOwner, findDataOwner } from '../installer/handover.ts';
import { assertNoConflicts, createRecord } from '../installer/new-record.ts';
import type { User } from '../protocol/accounts.ts';
import { bundlePrefix, isSecretKey } from '../protocol/data-keys.ts';
import type { FilesRecord } from '../store/bundle-store.ts';
import type { DatabaseWrite } from '../store/database.ts';
import type { Install } from '../store/install-record.ts';
import { createOwnerWrite, isSameOwner, listOwnerDeletions } from '../store/owners.ts';
import type { Store } from '../store/store.ts';
import type { InstalledRecord } from '../store/types.ts';
import type { SyncContext } from './context.ts';

export const REPLACEMENT_NOTICE_MS = 30_000;

export function describeReplacement(name: string): string {
  return `Your account has a different bundle in place of this browser’s ${name}, so its cards are paused. Resume one to give the new bundle its data.`;
}

/** Returns the fields that an installed record takes from the account's install. */
export function readInstall(
  { baseUrl }: SyncContext,
  { catalog, publisher, hash, grants }: Install,
): Pick<InstalledRecord, 'source' | 'catalog' | 'publisher' | 'hash' | 'grants'> {
  return {
    source: catalog ? 'catalog' : 'upload',
    catalog: catalog && new URL(catalog, baseUrl).href,
    publisher,
    hash,
    // Page access is given only on the device itself, and an origin becomes part of a frame's policy.
    grants: (Object.keys(grants) as Permission[]).filter(
      (permission) => permission !== 'page' && getGrantedOrigins([permission]).every(isOrigin),
    ),
  };
}

/** Installs what another device has, with no prompt: the user has agreed to it there. `isOldUnsent` says that the other device cannot have known the bundle that it replaces here. */
export async function install(
  context: SyncContext,
  user: User,
  slug: string,
  wanted: Install,
  old: InstalledRecord | undefined,
  isOldUnsent: boolean,
): Promise<void> {
  const { store } = context;
  const shared = readInstall(context, wanted);
  const extraWrites = await listCatalogWrites(context, shared);
  if (old && old.hash === wanted.hash) {
    const grants = [...shared.grants, ...old.grants.filter((permission) => permission === 'page')];
    return commit(store, slug, old, { ...old, ...shared, grants }, extraWrites);
  }
  const archive = await context.http.request<Blob>('GET', `/streams/${user.id}/files/${wanted.hash}`);
  const [created, files] = await createRecord(await context.installer.readBundle(archive), shared);
  if (created.hash !== wanted.hash || created.manifest.slug !== slug)
    throw new DeskshopError(
      'sha256_mismatch',
      'Its files on the server are damaged. On a device that has it, uninstall it, keeping its data, and install it again.',
    );
  assertNoConflicts(
    [created.manifest],
    store.installed.peek().filter(({ manifest }) => manifest.slug !== slug),
  );

  const revoked = await readCachedRevocation(store.database, created);
  const record: InstalledRecord = { ...created, ...shared, ...(revoked && { revoked }) };
  if (old?.catalog && old.catalog === record.catalog) {
    const { previous: _previous, onTrial: _onTrial, ...replaced } = old;
    if (compareVersions(record.manifest.version, old.manifest.version) < 0)
      record.rolledBackFrom = old.manifest.version;
    else record.previous = replaced;
  }
  const owner = await findDataOwner(store, slug);
  // The user agreed on the other device to what was there. This browser's secrets were not part of that.
  if (!owner || !isSameOwner(owner, record)) await deleteSecrets(store, slug);
  if (old && isOldUnsent && owner && !isSameOwner(owner, record)) await pauseCards(context, old);
  extraWrites.push(...(await listOwnerDeletions(store.database, slug)));
  await commit(store, slug, old, record, extraWrites, new Map([[record.revision, files]]));
  // Its catalog may have revoked it. If this check fails, the desktop's regular one follows.
  if (record.catalog)
    context.installer
      .loadCatalogs()
      .then((catalogs) => catalogs.checkForUpdates())
      .catch(() => {});
}

/** Keeps the data of a bundle's cards from the different code that replaces it, until the user resumes them. */
async function pauseCards({ store, toast }: SyncContext, { manifest }: InstalledRecord): Promise<void> {
  const spaces = await store.data.listSpaces(manifest.slug);
  const cards = store.layout.read(manifest.id).filter(([id]) => spaces.includes(id));
  for (const [id] of cards) store.layout.update(id, { paused: true });
  if (cards.length > 0) toast(describeReplacement(manifest.name), { duration: REPLACEMENT_NOTICE_MS });
}

export async function uninstall({ store }: SyncContext, record: InstalledRecord): Promise<void> {
  const { slug, id } = record.manifest;
  const values = [...(await store.data.readLatest(bundlePrefix(slug)))];
  const keepsData =
    store.layout.read(id).length > 0 ||
    values.some(([path, text]) => text !== undefined && !isSecretKey(path));
  if (!keepsData) await deleteSecrets(store, slug);
  const ownerWrites = keepsData ? [createOwnerWrite(slug, await describeOwner(store, record))] : [];
  await commit(store, slug, record, undefined, ownerWrites);
  deactivate(store.prefs, slug);
}

function commit(
  store: Store,
  slug: string,
  expected: InstalledRecord | undefined,
  record: InstalledRecord | undefined,
  extraWrites: DatabaseWrite[],
  files?: Map<string, FilesRecord>,
): Promise<void> {
  function update([stored]: (InstalledRecord | undefined)[]): (InstalledRecord | undefined)[] {
    if (JSON.stringify(stored) === JSON.stringify(expected)) return [record];
    throw new DeskshopError('conflict', `"${slug}" was changed meanwhile.`);
  }
  return store.commit({ slugs: [slug], update, files, extraWrites });
}

async function deleteSecrets({ data, journal, database }: Store, slug: string): Promise<void> {
  await journal.flush();
  const paths = [...(await data.readLatest(bundlePrefix(slug))).keys()].filter(isSecretKey);
  if (paths.length === 0) return;
  await database.write(paths.map((path) => [path, undefined]));
  data.detach(slug);
}

/** A catalog that the user added on another device provides updates and revocations here too. */
async function listCatalogWrites(
  { store, baseUrl }: SyncContext,
  { catalog, publisher }: Pick<InstalledRecord, 'catalog' | 'publisher'>,
): Promise<DatabaseWrite[]> {
  if (!catalog || catalog.startsWith(baseUrl) || publisher === 'backup') return [];
  if ((await listStoredCatalogs(store.database)).some(({ url }) => url === catalog)) return [];
  return [createEmptyCatalogRecord({ url: catalog, publicKey: publisher?.match(/^key:(.+)/)?.[1] })];
}
