import { DeskshopError } from '../bundle/errors.ts';
import type { Change, Database } from '../store/database.ts';
import { attempt } from '../store/local.ts';
import type { Entry } from '../store/records.ts';
import { isEntry, isPacked, revisionsOf, type Shelf, type ShelfChange } from '../store/shelf.ts';
import { isNewer, NEWER } from '../store/versions.ts';
import { adoptHostData } from './adopt-host-data.ts';
import { choicesOf, forSite, forUser } from './choices.ts';
import type { Listing, Rest, SiteConfig } from './site.ts';

const INDEX = '/deskshop/v1/bundles';
const MOST_TRIES = 5;

/** Keeps bundles on the site, for all of its users. A browser fetches a bundle's files when it first needs them. */
export function siteShelf(database: Database, rest: Rest, config: SiteConfig): Shelf {
  const { canInstall } = config;
  const downloads = new Map<string, ReturnType<Shelf['files']>>();
  const fetchListing = async (): Promise<Listing> => (await rest<Listing>(INDEX)).body;
  let latestChange: Promise<unknown> = Promise.resolve();

  /** The cache only spares a download, so a failure to write it is no failure. */
  const cache = (changes: Change[]): Promise<void> => database.write(changes).catch(() => {});

  async function personalise(site: (Entry | undefined)[]): Promise<(Entry | undefined)[]> {
    const choices = new Map(await database.list('choices/'));
    return site.map(
      (entry) => entry && forUser(entry, choices.get(`choices/${entry.manifest.slug}`), canInstall),
    );
  }

  async function dropUnused(entries: Entry[]): Promise<void> {
    const used = new Set(revisionsOf(entries).map((revision) => `files/${revision}`));
    const unused = (await database.list('files/')).filter(([key]) => !used.has(key));
    if (unused.length > 0) await cache(unused.map(([key]) => [key, undefined]));
  }

  async function change({ slugs, decide, files = new Map(), alongside = [] }: ShelfChange): Promise<void> {
    for (const slug of slugs) {
      if (isNewer(await database.get(`choices/${slug}`)))
        throw new DeskshopError('newer_format', NEWER.message);
    }
    for (const [revision, packed] of files)
      await (await import('./transfer.ts')).upload(rest, revision, packed);
    for (let tries = 1; ; tries++) {
      const listing = await fetchListing();
      const all = entriesIn(listing);
      const before = slugs.map((slug) => all.find(({ manifest }) => manifest.slug === slug));
      const own = decide(await personalise(before));
      const site = canInstall ? own.map((entry) => entry && forSite(entry)) : before;
      if (JSON.stringify(site) !== JSON.stringify(before)) {
        const entries = site.flatMap((entry) => (entry ? JSON.stringify(entry) : []));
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
      const choices = slugs.map((slug, n): Change => {
        const [mine, shared] = [own[n], site[n]];
        return [`choices/${slug}`, mine && shared && choicesOf(mine, shared)];
      });
      await database.write([...choices, ...alongside]);
      await cache([...files].map(([revision, packed]) => [`files/${revision}`, packed]));
      return adoptHostData(database, own);
    }
  }

  async function fetchFiles(revision: string): ReturnType<Shelf['files']> {
    const kept = await database.get(`files/${revision}`);
    if (isPacked(kept)) return kept;
    const packed = await (await import('./transfer.ts')).download(rest, revision);
    await cache([[`files/${revision}`, packed]]);
    return packed;
  }

  return {
    async entries(slugs) {
      const all = entriesIn(slugs ? await fetchListing() : config.listing);
      const wanted = all.filter(({ manifest }) => slugs?.includes(manifest.slug) ?? true);
      dropUnused(all).catch(() => {});
      await adoptHostData(database, wanted);
      return (await personalise(wanted)) as Entry[];
    },
    files({ revision }) {
      const files = downloads.get(revision) ?? fetchFiles(revision).finally(() => downloads.delete(revision));
      downloads.set(revision, files);
      return files;
    },
    change(wanted) {
      const done = latestChange.then(() => change(wanted));
      latestChange = done.catch(() => {});
      return done;
    },
  };
}

/** An entry that cannot be read hides only itself. */
function entriesIn({ entries }: Listing): Entry[] {
  return entries.flatMap((text) => {
    const entry = attempt((): Entry => JSON.parse(text));
    return entry && attempt(() => isEntry(entry)) ? [entry] : [];
  });
}
