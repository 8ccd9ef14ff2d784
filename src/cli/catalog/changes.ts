import type { CatalogRow } from '../../catalog/format.ts';
import { bytesEqual } from '../../common/bytes.ts';
import { mapConcurrently } from '../pool.ts';
import type { Published } from './published.ts';

const CONCURRENCY = 6;
const ART = { icon: 'icon_url', card: 'card_url' } as const;

/** What a Shop shows or goes by, and a source can change with no new bundle. */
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
  /** Of the new picture. */
  url?: string;
}

/** A row that is new or gone, or has another bundle, listing or picture. */
export interface Change {
  slug: string;
  before?: CatalogRow;
  after?: CatalogRow;
  /** False if only its listing or its art differs. */
  inBundle: boolean;
  /** The fields that differ, of a row that both catalogs have. */
  listing: (typeof LISTING)[number][];
  art: ArtChange[];
}

export async function changesBetween(base: Published, head: Published): Promise<Change[]> {
  const bySlug = ({ catalog }: Published) => new Map(catalog.bundles.map((row) => [row.slug, row]));
  const [was, is] = [bySlug(base), bySlug(head)];

  /** A row states no hash of its art, and a new picture keeps the old one's address, so both are read. */
  async function artChanges(from: CatalogRow | undefined, to: CatalogRow): Promise<ArtChange[]> {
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

  const slugs = [...new Set([...is.keys(), ...was.keys()])].sort();
  const all = await mapConcurrently(slugs, CONCURRENCY, async (slug): Promise<Change> => {
    const [before, after] = [was.get(slug), is.get(slug)];
    const differs = (field: keyof CatalogRow) =>
      JSON.stringify(before?.[field]) !== JSON.stringify(after?.[field]);
    const listing = before && after ? LISTING.filter(differs) : [];
    const art = after ? await artChanges(before, after) : [];
    return { slug, before, after, inBundle: differs('sha256'), listing, art };
  });
  return all.filter(({ inBundle, listing, art }) => inBundle || listing.length > 0 || art.length > 0);
}
