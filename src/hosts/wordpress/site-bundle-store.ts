import pLimit from 'p-limit';
import { DeskshopError, tryOrUndefined } from '../../common/errors.ts';
import {
  type BundleStore,
  type BundleStoreChange,
  isFilesRecord,
  isInstalledRecord,
  listReferencedRevisions,
} from '../../store/bundle-store.ts';
import type { DatabaseWrite } from '../../store/database.ts';
import { RECORD_TYPES } from '../../store/record-types.ts';
import type { LocalStore } from '../../store/store.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { isNewer, NEWER_FORMAT_NOTICE } from '../../store/versions.ts';
import { checkOwnership, listOwnerWrites } from './data-owners.ts';
import { importDesktopModeData } from './import-desktop-mode-data.ts';
import type { Listing, RestClient, SiteConfig } from './rest-client.ts';
import { diffOverrides, keepRefusals, toSiteRecord, toUserRecord } from './user-overrides.ts';

const INDEX_ROUTE = '/deskshop/v1/bundles';
const MAX_ATTEMPTS = 5;

/**
 * Creates a bundle store that keeps bundles on the site, for all of its users. A browser downloads a bundle's
 * files when it first needs them.
 */
export function createSiteBundleStore(local: LocalStore, rest: RestClient, config: SiteConfig): BundleStore {
  const { database, data } = local;
  const { canInstall } = config;
  const downloads = new Map<string, ReturnType<BundleStore['readFiles']>>();
  const fetchListing = async (): Promise<Listing> => (await rest<Listing>(INDEX_ROUTE)).body;
  const oneAtATime = pLimit(1);

  /** The cache only avoids a download, so a failure to write it is ignored. */
  const writeCache = (writes: DatabaseWrite[]): Promise<void> => database.write(writes).catch(() => {});

  async function applyUserOverrides(
    siteRecords: (InstalledRecord | undefined)[],
  ): Promise<(InstalledRecord | undefined)[]> {
    const overrides = new Map(await database.list('choices/'));
    return Promise.all(siteRecords.map((record) => record && applyToRecord(record, overrides)));
  }

  async function applyToRecord(
    record: InstalledRecord,
    overrides: Map<string, unknown>,
  ): Promise<InstalledRecord> {
    const key = `choices/${record.manifest.slug}`;
    const [ownership, writes] = await checkOwnership(database, data, record);
    const stored = overrides.get(key);
    // What this user allowed other code does not carry over.
    const own = ownership === 'same' ? stored : keepRefusals(stored, record);
    if (own !== stored) writes.push([key, own]);
    // If this fails, the next visit comes to the same result.
    if (writes.length > 0) await database.write(writes).catch(() => {});
    return { ...toUserRecord(record, own, canInstall), ...(ownership === 'review' && { needsReview: true }) };
  }

  async function deleteUnusedFiles(records: InstalledRecord[]): Promise<void> {
    const used = new Set(listReferencedRevisions(records).map((revision) => `files/${revision}`));
    const unused = (await database.list('files/')).filter(([key]) => !used.has(key));
    if (unused.length > 0) await writeCache(unused.map(([key]) => [key, undefined]));
  }

  async function change({
    slugs,
    update,
    files = new Map(),
    extraWrites = [],
  }: BundleStoreChange): Promise<void> {
    for (const slug of slugs) {
      if (isNewer(RECORD_TYPES.choices, await database.get(`choices/${slug}`)))
        throw new DeskshopError('newer_format', NEWER_FORMAT_NOTICE.message);
    }
    for (const [revision, packed] of files)
      await (await import('./transfer.ts')).uploadFiles(rest, revision, packed);
    for (let attempt = 1; ; attempt++) {
      const listing = await fetchListing();
      const all = parseRecords(listing);
      const before = slugs.map((slug) => all.find(({ manifest }) => manifest.slug === slug));
      const userRecords = update(await applyUserOverrides(before));
      const siteRecords = canInstall ? userRecords.map((record) => record && toSiteRecord(record)) : before;
      if (JSON.stringify(siteRecords) !== JSON.stringify(before)) {
        const entries = siteRecords.flatMap((record) => (record ? JSON.stringify(record) : []));
        try {
          await rest(INDEX_ROUTE, {
            body: { tag: listing.tag, entries, remove: slugs.filter((_, index) => !siteRecords[index]) },
          });
        } catch (error) {
          const isConflict = error instanceof DeskshopError && error.cause === 'deskshop_conflict';
          if (isConflict && attempt < MAX_ATTEMPTS) continue;
          throw error;
        }
      }
      const overrides = slugs.map((slug, index): DatabaseWrite => {
        const [userRecord, siteRecord] = [userRecords[index], siteRecords[index]];
        return [`choices/${slug}`, userRecord && siteRecord && diffOverrides(userRecord, siteRecord)];
      });
      await database.write([...overrides, ...extraWrites, ...userRecords.flatMap(listOwnerWrites)]);
      await writeCache([...files].map(([revision, packed]) => [`files/${revision}`, packed]));
      return importDesktopModeData(local, userRecords);
    }
  }

  async function fetchFiles(revision: string): ReturnType<BundleStore['readFiles']> {
    const cached = await database.get(`files/${revision}`);
    if (isFilesRecord(cached)) return cached;
    const packed = await (await import('./transfer.ts')).downloadFiles(rest, revision);
    await writeCache([[`files/${revision}`, packed]]);
    return packed;
  }

  return {
    async list(slugs) {
      const all = parseRecords(slugs ? await fetchListing() : config.listing);
      const wanted = all.filter(({ manifest }) => slugs?.includes(manifest.slug) ?? true);
      deleteUnusedFiles(all).catch(() => {});
      const records = (await applyUserOverrides(wanted)) as InstalledRecord[];
      await importDesktopModeData(local, records);
      return records;
    },
    readFiles({ revision }) {
      const files = downloads.get(revision) ?? fetchFiles(revision).finally(() => downloads.delete(revision));
      downloads.set(revision, files);
      return files;
    },
    change(requested) {
      return oneAtATime(change, requested);
    },
  };
}

/** Returns a listing's valid records. A damaged record is skipped, and does not affect the others. */
function parseRecords({ entries }: Listing): InstalledRecord[] {
  return entries.flatMap((text) => {
    const record = tryOrUndefined((): InstalledRecord => JSON.parse(text));
    return record && tryOrUndefined(() => isInstalledRecord(record)) ? [record] : [];
  });
}
