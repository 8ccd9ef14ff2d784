import { type Bundle, hasCode } from '../bundle/bundle.ts';
import { getRequestedPermissions, type Permission } from '../bundle/permissions.ts';
import type { InstalledRecord } from '../store/types.ts';
import { askConsent, describeForConsent } from './consent.ts';
import { assertCanInstall } from './manage.ts';
import { assertNoConflicts, createRecord, requestPersistentStorage } from './new-record.ts';
import type { InstallerContext, InstallOptions } from './types.ts';
import { readInWorker } from './worker/client.ts';

type IncomingBundle = Bundle & InstallOptions;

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

export async function installAll(
  context: InstallerContext,
  bundles: IncomingBundle[],
): Promise<InstalledRecord[]> {
  assertCanInstall(context);
  const { store } = context;
  const manifests = bundles.map(({ manifest }) => manifest);
  for (const { manifest, verify } of bundles) verify?.(manifest);
  assertNoConflicts(manifests, store.installed.peek());

  const unconsented = bundles.filter(({ consented }) => !consented);
  const summaries = unconsented.map((bundle) => {
    const granted = store.find(bundle.manifest.slug)?.grants ?? [];
    const asks = getRequestedPermissions(bundle.manifest).filter(
      (permission) => !granted.includes(permission),
    );
    return describeForConsent(store, bundle, asks);
  });
  const needsConsent = summaries.some(({ manifest, asks, replaces }, index) => {
    const replacesOther = replaces && !isUpdate(unconsented[index]?.catalog, replaces);
    return hasCode(manifest) && (!context.codeConsent.get() || asks.length > 0 || replacesOther);
  });
  if (needsConsent || unconsented.some(({ alwaysAsk }) => alwaysAsk))
    await askConsent(context, { kind: 'install', bundles: summaries });

  const created = [];
  for (const bundle of bundles) created.push(await createRecord(bundle, bundle.catalog));
  const newRecords = created.map(([record]) => record);
  let installed = newRecords;
  await store.commit({
    slugs: manifests.map(({ slug }) => slug),
    files: new Map(created.map(([{ revision }, files]) => [revision, files])),
    update(stored) {
      assertNoConflicts(manifests, stored);
      installed = newRecords.map((record, index) => inheritFromPrevious(record, stored[index]));
      return installed;
    },
  });
  requestPersistentStorage();
  return installed;
}

function isUpdate(catalog: string | undefined, old: InstalledRecord): boolean {
  return catalog !== undefined && catalog === old.catalog;
}

/** Returns a new record with its permissions, and with what it inherits from the record that it replaces. */
function inheritFromPrevious(record: InstalledRecord, old: InstalledRecord | undefined): InstalledRecord {
  const requested = getRequestedPermissions(record.manifest);
  if (!old) return { ...record, grants: requested };
  // Permissions that the user granted beyond the old manifest carry over, except page access, which applied
  // only to the old code.
  const expired: Permission[] = [...getRequestedPermissions(old.manifest), 'page'];
  const grants = [
    ...new Set([...requested, ...old.grants.filter((permission) => !expired.includes(permission))]),
  ];
  if (!isUpdate(record.catalog, old)) return { ...record, grants };
  const { previous, onTrial: _onTrial, ...replaced } = old;
  if (old.manifest.version === record.manifest.version)
    return { ...record, grants, ...(previous && { previous }) };
  return { ...record, grants, previous: replaced, ...(hasCode(record.manifest) && { onTrial: true }) };
}
