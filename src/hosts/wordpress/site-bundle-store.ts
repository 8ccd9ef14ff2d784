import pLimit from 'p-limit';
import { DeskshopError, tryOrUndefined } from '../../common/errors.ts';
import {
  type BundleStore,
  type BundleStoreChange,
  isFilesRecord,
  isInstalledRecord,
  referencedRevisions,
} from '../../store/bundle-store.ts';
import type { Database, DatabaseWrite } from '../../store/database.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { isNewer, NEWER_FORMAT_NOTICE } from '../../store/versions.ts';
import { importDesktopModeData } from './import-desktop-mode-data.ts';
import type { Listing, Rest, SiteConfig } from './rest-client.ts';
import { choicesOf, forSite, forUser } from './user-overrides.ts';

const INDEX = '/deskshop/v1/bundles';
const MOST_TRIES = 5;

/** Keeps bundles on the site, for all of its users. A browser fetches a bundle's files when it first needs them. */
export function createSiteBundleStore(database: Database, rest: Rest, config: SiteConfig): BundleStore {
  const { canInstall } = config;
  const downloads = new Map<string, ReturnType<BundleStore['readFiles']>>();
  const fetchListing = async (): Promise<Listing> => (await rest<Listing>(INDEX)).body;
  const oneAtATime = pLimit(1);

  /** The cache only spares a download, so a failure to write it is no failure. */
  const cache = (changes: DatabaseWrite[]): Promise<void> => database.write(changes).catch(() => {});

  async function personalise(
    site: (InstalledRecord | undefined)[],
  ): Promise<(InstalledRecord | undefined)[]> {
    const choices = new Map(await database.list('choices/'));
    return site.map(
      (record) => record && forUser(record, choices.get(`choices/${record.manifest.slug}`), canInstall),
    );
  }

  async function dropUnused(records: InstalledRecord[]): Promise<void> {
    const used = new Set(referencedRevisions(records).map((revision) => `files/${revision}`));
    const unused = (await database.list('files/')).filter(([key]) => !used.has(key));
    if (unused.length > 0) await cache(unused.map(([key]) => [key, undefined]));
  }

  async function change({
    slugs,
    update,
    files = new Map(),
    extraWrites = [],
  }: BundleStoreChange): Promise<void> {
    for (const slug of slugs) {
      if (isNewer(await database.get(`choices/${slug}`)))
        throw new DeskshopError('newer_format', NEWER_FORMAT_NOTICE.message);
    }
    for (const [revision, packed] of files)
      await (await import('./transfer.ts')).upload(rest, revision, packed);
    for (let tries = 1; ; tries++) {
      const listing = await fetchListing();
      const all = entriesIn(listing);
      const before = slugs.map((slug) => all.find(({ manifest }) => manifest.slug === slug));
      const own = update(await personalise(before));
      const site = canInstall ? own.map((record) => record && forSite(record)) : before;
      if (JSON.stringify(site) !== JSON.stringify(before)) {
        const entries = site.flatMap((record) => (record ? JSON.stringify(record) : []));
        try {
          await rest(INDEX, {
            body: { tag: listing.tag, entries, remove: slugs.filter((_, n) => !site[n]) },
          });
        } catch (error) {
          const overtaken = error instanceof DeskshopError && error.cause === 'deskshop_conflict';
          if (overtaken && tries < MOST_TRIES) continue;
          throw error;
        }
      }
      const choices = slugs.map((slug, n): DatabaseWrite => {
        const [mine, shared] = [own[n], site[n]];
        return [`choices/${slug}`, mine && shared && choicesOf(mine, shared)];
      });
      await database.write([...choices, ...extraWrites]);
      await cache([...files].map(([revision, packed]) => [`files/${revision}`, packed]));
      return importDesktopModeData(database, own);
    }
  }

  async function fetchFiles(revision: string): ReturnType<BundleStore['readFiles']> {
    const kept = await database.get(`files/${revision}`);
    if (isFilesRecord(kept)) return kept;
    const packed = await (await import('./transfer.ts')).download(rest, revision);
    await cache([[`files/${revision}`, packed]]);
    return packed;
  }

  return {
    async list(slugs) {
      const all = entriesIn(slugs ? await fetchListing() : config.listing);
      const wanted = all.filter(({ manifest }) => slugs?.includes(manifest.slug) ?? true);
      dropUnused(all).catch(() => {});
      await importDesktopModeData(database, wanted);
      return (await personalise(wanted)) as InstalledRecord[];
    },
    readFiles({ revision }) {
      const files = downloads.get(revision) ?? fetchFiles(revision).finally(() => downloads.delete(revision));
      downloads.set(revision, files);
      return files;
    },
    change(wanted) {
      return oneAtATime(change, wanted);
    },
  };
}

/** An entry that cannot be read hides only itself. */
function entriesIn({ entries }: Listing): InstalledRecord[] {
  return entries.flatMap((text) => {
    const record = tryOrUndefined((): InstalledRecord => JSON.parse(text));
    return record && tryOrUndefined(() => isInstalledRecord(record)) ? [record] : [];
  });
}
