import { type Bundle, hasCode } from '../bundle/bundle.ts';
import { getRequestedPermissions, type Permission } from '../bundle/permissions.ts';
import type { FilesRecord } from '../store/bundle-store.ts';
import type { InstalledRecord, Publisher } from '../store/types.ts';
import {
  askConsent,
  assertConsentIsCurrent,
  type ConsentSummary,
  describeForConsent,
  isOutdated,
} from './consent.ts';
import { prepareOwnerChange } from './handover.ts';
import { assertCanInstall } from './manage.ts';
import { assertNoConflicts, createRecord } from './new-record.ts';
import { requestPersistentStorage } from './persistence.ts';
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

  const records: InstalledRecord[] = [];
  const files = new Map<string, FilesRecord>();
  const summaries: ConsentSummary[] = [];
  for (const bundle of bundles) {
    const [record, packed] = await createRecord(bundle, {
      catalog: bundle.catalog,
      publisher: getPublisher(bundle),
    });
    records.push(record);
    files.set(record.revision, packed);
    summaries.push({ ...(await describeForConsent(store, bundle, record)), sharedBy: bundle.sharedBy });
  }

  const unconsented = summaries.filter((_, index) => !bundles[index]?.consented);
  const mustAsk =
    unconsented.some((summary) => needsConsent(context, summary)) ||
    bundles.some(({ alwaysAsk, consented }) => alwaysAsk && !consented);
  const startEmpty = mustAsk ? await askConsent(context, { kind: 'install', bundles: unconsented }) : [];
  // The user must be asked again if the answer was about something that is no longer installed.
  if (summaries.some((summary) => isOutdated(summary, store.find(summary.manifest.slug))))
    return installAll(context, bundles);

  let installed = records;
  function update(stored: (InstalledRecord | undefined)[]): InstalledRecord[] {
    assertNoConflicts(manifests, stored);
    assertConsentIsCurrent(summaries, stored);
    installed = records.map((record, index) => {
      const inherits = summaries[index]?.isSuccessor || bundles[index]?.consented;
      return inheritFromPrevious(record, inherits ? stored[index] : undefined);
    });
    return installed;
  }
  await whileAllStopped(context, startEmpty, async () => {
    const { writes, afterStored } = await prepareOwnerChange(store, manifests, startEmpty);
    const slugs = manifests.map(({ slug }) => slug);
    await store.commit({ slugs, files, update, extraWrites: writes }, afterStored);
  });
  void requestPersistentStorage(context);
  return installed;
}

function getPublisher({ catalog, publicKey }: InstallOptions): Publisher {
  if (!catalog) return 'upload';
  return publicKey ? `key:${publicKey}` : 'unsigned';
}

function needsConsent({ codeConsent }: InstallerContext, summary: ConsentSummary): boolean {
  const { manifest, asks, replaces, isSuccessor, catalog, handover, role } = summary;
  if (!hasCode(manifest)) return false;
  const replacesOther = replaces && !(isSuccessor && isFromSameCatalog(catalog, replaces));
  return !codeConsent.get() || asks.length > 0 || !!(replacesOther || handover || role);
}

function isFromSameCatalog(catalog: string | undefined, old: InstalledRecord): boolean {
  return catalog !== undefined && catalog === old.catalog;
}

function whileAllStopped(
  context: InstallerContext,
  [slug, ...rest]: readonly string[],
  work: () => Promise<void>,
): Promise<void> {
  return slug === undefined ? work() : context.whileStopped(slug, () => whileAllStopped(context, rest, work));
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
  if (!isFromSameCatalog(record.catalog, old)) return { ...record, grants };
  const { previous, onTrial, needsReview: _needsReview, ...replaced } = old;
  if (old.manifest.version === record.manifest.version)
    return { ...record, grants, ...(previous && { previous }), ...(onTrial && { onTrial }) };
  // A version that is still on trial has never mounted, so a rollback goes past it to the one that has.
  const fallback = onTrial && previous && previous.revoked === undefined ? previous : replaced;
  return { ...record, grants, previous: fallback, ...(hasCode(record.manifest) && { onTrial: true }) };
}
