import { type Bundle, hasCode } from '../bundle/bundle.ts';
import { type Permission, requestedPermissions } from '../bundle/permissions.ts';
import type { InstalledRecord } from '../store/types.ts';
import { askConsent, describeForConsent } from './consent.ts';
import { assertCanInstall } from './manage.ts';
import { assertNoConflicts, createRecord, requestPersistentStorage } from './new-record.ts';
import type { InstallerContext, InstallOptions } from './types.ts';
import { readInWorker } from './worker/client.ts';

type Incoming = Bundle & InstallOptions;

export async function install(
  context: InstallerContext,
  file: Blob | Bundle,
  options?: InstallOptions,
): Promise<InstalledRecord> {
  assertCanInstall(context);
  const bundle = (file as Bundle | undefined)?.manifest ? (file as Bundle) : await readInWorker(file as Blob);
  const [record] = await installAll(context, [{ ...bundle, ...options }]);
  return record as InstalledRecord;
}

export async function installAll(context: InstallerContext, bundles: Incoming[]): Promise<InstalledRecord[]> {
  assertCanInstall(context);
  const { store } = context;
  const manifests = bundles.map(({ manifest }) => manifest);
  for (const { manifest, verify } of bundles) verify?.(manifest);
  assertNoConflicts(manifests, store.installed.peek());

  const open = bundles.filter(({ consented }) => !consented);
  const rows = open.map((bundle) => {
    const held = store.find(bundle.manifest.slug)?.grants ?? [];
    const asks = requestedPermissions(bundle.manifest).filter((permission) => !held.includes(permission));
    return describeForConsent(store, bundle, asks);
  });
  const due = rows.some(({ manifest, asks, replaces }, index) => {
    const displaces = replaces && !isUpdate(open[index]?.catalog, replaces);
    return hasCode(manifest) && (!context.codeConsent.get() || asks.length > 0 || displaces);
  });
  if (due || open.some(({ alwaysAsk }) => alwaysAsk))
    await askConsent(context, { kind: 'install', bundles: rows });

  const made = [];
  for (const bundle of bundles) made.push(await createRecord(bundle, bundle.catalog));
  const fresh = made.map(([record]) => record);
  let installed = fresh;
  await store.commit({
    slugs: manifests.map(({ slug }) => slug),
    files: new Map(made.map(([{ revision }, files]) => [revision, files])),
    update(stored) {
      assertNoConflicts(manifests, stored);
      installed = fresh.map((record, index) => inheritFromPrevious(record, stored[index]));
      return installed;
    },
  });
  requestPersistentStorage();
  return installed;
}

function isUpdate(catalog: string | undefined, old: InstalledRecord): boolean {
  return catalog !== undefined && catalog === old.catalog;
}

/** Gives a new entry its grants, and what it inherits from the one that it replaces. */
function inheritFromPrevious(record: InstalledRecord, old: InstalledRecord | undefined): InstalledRecord {
  const asked = requestedPermissions(record.manifest);
  if (!old) return { ...record, grants: asked };
  // What the user allowed beyond the old manifest stays. Page access was given to the old code alone.
  const lapsed: Permission[] = [...requestedPermissions(old.manifest), 'page'];
  const grants = [...new Set([...asked, ...old.grants.filter((permission) => !lapsed.includes(permission))])];
  if (!isUpdate(record.catalog, old)) return { ...record, grants };
  const { previous, onTrial: _onTrial, ...replaced } = old;
  if (old.manifest.version === record.manifest.version)
    return { ...record, grants, ...(previous && { previous }) };
  return { ...record, grants, previous: replaced, ...(hasCode(record.manifest) && { onTrial: true }) };
}
