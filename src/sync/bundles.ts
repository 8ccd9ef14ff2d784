import { getGrantedOrigins, isOrigin, type Permission } from '../bundle/permissions.ts';
import { createEmptyCatalogRecord, listStoredCatalogs } from '../catalog/cache.ts';
import { compareVersions } from '../catalog/versions.ts';
import { DeskshopError, errorMessage } from '../common/errors.ts';
import { readCachedRevocation } from '../installer/catalogs/revocation.ts';
import { deactivate } from '../installer/cleanup.ts';
import { describeOwner, findDataOwner } from '../installer/handover.ts';
import { assertNoConflicts, createRecord } from '../installer/new-record.ts';
import { zipInWorker } from '../installer/worker/client.ts';
import type { User } from '../protocol/accounts.ts';
import { bundlePrefix, isSecretKey } from '../protocol/data-keys.ts';
import type { Change } from '../protocol/sync.ts';
import { type FilesRecord, unpackFiles } from '../store/bundle-store.ts';
import type { DatabaseWrite } from '../store/database.ts';
import type { Install } from '../store/install-record.ts';
import { OUTBOX_PREFIX, OUTBOX_ROW } from '../store/outbox.ts';
import { createOwnerWrite, isSameOwner, listOwnerDeletions } from '../store/owners.ts';
import type { Store } from '../store/store.ts';
import type { InstalledRecord } from '../store/types.ts';
import { applyReply } from './apply.ts';
import {
  INSTALL_PREFIX,
  isInstallKey,
  readLocalText,
  readRemoteText,
  type SyncContext,
  UNREADABLE,
} from './local-records.ts';
import { mergeFields } from './merge/record.ts';
import {
  INBOX_PREFIX,
  type InboxRow,
  ROW_VERSION,
  readRow,
  STATE_KEY,
  SYNCED_PREFIX,
  type SyncedRow,
  type SyncState,
} from './rows.ts';

const NEWER_MESSAGE =
  'Another device saved something that this Deskshop cannot read. Reload the page to update.';

/** Sends an installed bundle's files, which the server asks for when it does not have their hash. */
export async function uploadBundle({ store, http }: SyncContext, user: User, key: string): Promise<void> {
  const [record] = await store.bundleStore.list([key.slice(INSTALL_PREFIX.length)]);
  if (!record) return;
  try {
    const archive = await zipInWorker(unpackFiles(await store.bundleStore.readFiles(record)));
    const query = new URLSearchParams({ id: record.manifest.id, type: record.manifest.type });
    await http.request('PUT', `/streams/${user.id}/files/${record.hash}?${query}`, archive);
  } catch (error) {
    throw describeFailure(error, `${record.manifest.name} could not be sent to the server.`);
  }
}

/** Applies what is waiting in the inbox. What cannot be applied stays there, and its error is returned. */
export async function applyInbox(context: SyncContext): Promise<unknown[]> {
  const { database } = context.store;
  const state = readRow<SyncState>(await database.get(STATE_KEY));
  if (!state) return [];
  const errors: unknown[] = [];
  const others: Change[] = [];
  for (const [, stored] of await database.list(INBOX_PREFIX)) {
    const row = readRow<InboxRow>(stored);
    if (!row) continue;
    const { key } = row.change;
    const remote = readRemoteText(row.change);
    const local = readLocalText(context, key, await database.get(key));
    if (remote === UNREADABLE || local === UNREADABLE)
      errors.push(new DeskshopError('newer_format', NEWER_MESSAGE));
    else if (!isInstallKey(key)) others.push(row.change);
    else await applyInstall(context, state.user, row, local, remote).catch((error) => errors.push(error));
  }
  const { cursor, revision, push } = state;
  if (others.length > 0 && cursor && !push)
    await applyReply(context, state, { cursor, revision, changes: others, hasMore: false });
  return errors;
}

async function applyInstall(
  context: SyncContext,
  user: User,
  { change, isBaseLost }: InboxRow,
  local: string | undefined,
  remote: string | undefined,
): Promise<void> {
  const { store } = context;
  const { key, revision } = change;
  const slug = key.slice(INSTALL_PREFIX.length);
  const base = isBaseLost
    ? undefined
    : readRow<SyncedRow>(await store.database.get(SYNCED_PREFIX + key))?.text;
  const [record] = await store.bundleStore.list([slug]);
  const [old, ours, theirs] = [base, local, remote].map(
    (text): Install | undefined => text && JSON.parse(text),
  );
  const wanted = local === base ? theirs : mergeInstalls(old, ours, theirs, isBaseLost);
  try {
    if (!wanted && record) await uninstall(context, record);
    else if (wanted && (!record || JSON.stringify(wanted) !== local))
      await install(context, user, slug, wanted, record);
  } catch (error) {
    // Another tab was quicker. The next sync finds little left to do.
    if (Object(error).code === 'conflict') return;
    throw describeFailure(error, `"${slug}" from another device could not be installed.`);
  }
  await store.database.update([INBOX_PREFIX + key], ([current]) => {
    if (readRow<InboxRow>(current)?.change.revision !== revision) return [];
    return [
      [INBOX_PREFIX + key, undefined],
      [SYNCED_PREFIX + key, { v: ROW_VERSION, revision, text: remote } satisfies SyncedRow],
      [OUTBOX_PREFIX + key, OUTBOX_ROW],
    ];
  });
}

/** The code is taken whole from one side. Permissions merge one by one, but only between the same code. */
function mergeInstalls(
  base?: Install,
  local?: Install,
  remote?: Install,
  isBaseLost = false,
): Install | undefined {
  if (!local || !remote) {
    const kept = local ?? remote;
    return kept?.hash === base?.hash ? undefined : kept;
  }
  if (local.hash === remote.hash) {
    if (!base) return isBaseLost ? local : remote;
    const grants = mergeFields({ base: base.grants, local: local.grants, remote: remote.grants }, 'remote');
    return { ...remote, grants: JSON.parse(JSON.stringify(grants)) };
  }
  const isSamePublisher = local.publisher === remote.publisher && local.catalog === remote.catalog;
  const isLocalNewer =
    !!local.catalog && isSamePublisher && compareVersions(local.version, remote.version) > 0;
  const keepsLocal =
    remote.hash === base?.hash || (local.hash !== base?.hash && (isLocalNewer || isBaseLost));
  const [winner, loser] = keepsLocal ? [local, remote] : [remote, local];
  // A permission that was taken away on one device does not come back with the other's update.
  const isRevoked = (name: string): boolean => !!base && name in base.grants && !(name in loser.grants);
  return {
    ...winner,
    grants: Object.fromEntries(Object.entries(winner.grants).filter(([name]) => !isRevoked(name))),
  };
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

async function install(
  context: SyncContext,
  user: User,
  slug: string,
  wanted: Install,
  old: InstalledRecord | undefined,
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
    throw new DeskshopError('sha256_mismatch', 'Its files on the server are damaged. Install it again.');
  assertNoConflicts(
    [created.manifest],
    store.installed.peek().filter(({ manifest }) => manifest.slug !== slug),
  );

  const revoked = await readCachedRevocation(store.database, created);
  const record: InstalledRecord = { ...created, ...shared, ...(revoked && { revoked }) };
  if (old?.catalog && old.catalog === record.catalog) {
    const { previous: _previous, onTrial: _onTrial, ...replaced } = old;
    record.previous = replaced;
  }
  const owner = await findDataOwner(store, slug);
  // The user agreed on the other device to what was there. This browser's secrets were not part of that.
  if (!owner || !isSameOwner(owner, record)) await deleteSecrets(store, slug);
  extraWrites.push(...(await listOwnerDeletions(store.database, slug)));
  await commit(store, slug, old, record, extraWrites, new Map([[record.revision, files]]));
}

async function uninstall({ store }: SyncContext, record: InstalledRecord): Promise<void> {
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

/** Names the bundle in an error, and keeps the code by which being offline or signed out is recognised. */
function describeFailure(error: unknown, summary: string): DeskshopError {
  const code = error instanceof DeskshopError ? error.code : 'not_available';
  return new DeskshopError(code, `${summary} ${errorMessage(error)}`, { cause: error });
}
