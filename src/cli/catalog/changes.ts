import type { CatalogRow } from '../../catalog/format.ts';
import { bytesEqual } from '../../common/bytes.ts';
import { mapConcurrently } from '../pool.ts';
import type { PublishedCatalog } from './published.ts';

const CONCURRENCY = 6;
const ART = { icon: 'icon_url', card: 'card_url' } as const;

/** The fields that a Shop uses, and that a source can change without changing its bundle. */
const LISTING = [
  'name',
  'author',
  'description',
  'category',
  'tags',
  'channel',
  'requires',
  'requires_deskshop',
] as const satisfies (keyof CatalogRow)[];

export interface ArtChange {
  kind: keyof typeof ART;
  before?: Uint8Array;
  after?: Uint8Array;
  /** The URL of the new picture. */
  url?: string;
}

/** A row that was added or removed, or has another bundle, listing or picture. */
export interface RowChange {
  slug: string;
  before?: CatalogRow;
  after?: CatalogRow;
  /** False if only its listing or its art differs. */
  bundleChanged: boolean;
  /** The fields that differ, of a row that both catalogs have. */
  listing: (typeof LISTING)[number][];
  art: ArtChange[];
}

export async function findChanges(base: PublishedCatalog, head: PublishedCatalog): Promise<RowChange[]> {
  const bySlug = ({ catalog }: PublishedCatalog) => new Map(catalog.bundles.map((row) => [row.slug, row]));
  const [oldItems, newItems] = [bySlug(base), bySlug(head)];

  /** A row states no hash of its art, and a new picture keeps the old one's URL, so both are read. */
  async function findArtChanges(from: CatalogRow | undefined, to: CatalogRow): Promise<ArtChange[]> {
    const changes: ArtChange[] = [];
    for (const kind of ['icon', 'card'] as const) {
      const [oldUrl, url] = [from?.[ART[kind]], to[ART[kind]]];
      const before = oldUrl ? await base.read(oldUrl) : undefined;
      const after = url ? await head.read(url) : undefined;
      if (before && after ? !bytesEqual(before, after) : before !== after)
        changes.push({ kind, before, after, url });
    }
    return changes;
  }

  const slugs = [...new Set([...newItems.keys(), ...oldItems.keys()])].sort();
  const all = await mapConcurrently(slugs, CONCURRENCY, async (slug): Promise<RowChange> => {
    const [before, after] = [oldItems.get(slug), newItems.get(slug)];
    const differs = (field: keyof CatalogRow) =>
      JSON.stringify(before?.[field]) !== JSON.stringify(after?.[field]);
    const listing = before && after ? LISTING.filter(differs) : [];
    const art = after ? await findArtChanges(before, after) : [];
    return { slug, before, after, bundleChanged: differs('sha256'), listing, art };
  });
  return all.filter(
    ({ bundleChanged, listing, art }) => bundleChanged || listing.length > 0 || art.length > 0,
  );
}
