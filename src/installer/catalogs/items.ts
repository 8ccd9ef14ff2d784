import { computed, type ReadonlySignal } from '@preact/signals';
import type { Manifest } from '../../bundle/bundle.ts';
import type { CatalogState } from '../../catalog/catalogs.ts';
import { type Catalog, type CatalogRow, findRevocation } from '../../catalog/format.ts';
import { createUrlResolver } from '../../catalog/urls.ts';
import { compareVersions, findUnmetRequirement } from '../../catalog/versions.ts';
import type { InstalledRecord } from '../../store/types.ts';

/** One catalog's row for a bundle. */
export interface Offer {
  row: CatalogRow;
  /** The address of its `registry.json`. */
  catalog: string;
  resolve(url: string): string | undefined;
}

type About = Pick<
  Manifest,
  | 'slug'
  | 'type'
  | 'name'
  | 'version'
  | 'description'
  | 'author'
  | 'category'
  | 'tags'
  | 'dashicon'
  | 'capabilities'
>;

/** A bundle as the Shop shows it: installed, on offer, or both. */
export interface Item {
  /** The installed manifest, or else the offer's row. */
  about: About;
  record?: InstalledRecord;
  /** For an installed bundle, only ever from the catalog that it came from. */
  offer?: Offer;
  /** What other catalogs offer under the same slug. */
  others: Offer[];
  /** Present if `offer` is an update. One that was rolled back, or cannot run here, is `blocked`. */
  update?: 'recommended' | 'blocked';
}

/**
 * Joins catalogs and installed bundles: those that no catalog lists come first, newest first, then the rows in
 * their catalogs' order. An item stays the same object until it changes.
 */
export function trackItems(
  catalogs: ReadonlySignal<readonly CatalogState[]>,
  records: ReadonlySignal<readonly InstalledRecord[]>,
): ReadonlySignal<ReadonlyMap<string, Item>> {
  let listedFrom: unknown[] = [];
  let listing = new Map<string, Item>();
  const listed = computed(() => {
    const from = catalogs.value.flatMap(({ url, cached }) => (cached ? [url, cached.catalog] : []));
    // A refresh that brings nothing new must not cost a pass over every row.
    if (from.length !== listedFrom.length || from.some((part, index) => part !== listedFrom[index])) {
      listedFrom = from;
      listing = listRows(catalogs.value);
    }
    return listing;
  });

  const joined = new WeakMap<InstalledRecord, { row: Item | undefined; item: Item }>();
  function itemOf(record: InstalledRecord): Item {
    const row = listed.value.get(record.manifest.slug);
    const known = joined.get(record);
    if (known && known.row === row) return known.item;
    const item = join(record, row);
    joined.set(record, { row, item });
    return item;
  }

  return computed(() => {
    const installed = records.value.toSorted((a, b) => b.installedAt - a.installedAt).map(itemOf);
    const items = new Map<string, Item>();
    for (const item of installed) if (!item.offer) items.set(item.about.slug, item);
    for (const [slug, item] of listed.value) items.set(slug, item);
    for (const item of installed) items.set(item.about.slug, item);
    return items;
  });
}

function listRows(states: readonly CatalogState[]): Map<string, Item> {
  const items = new Map<string, Item>();
  for (const { url, cached } of states) {
    for (const offer of cached ? offersIn(cached.catalog, url) : []) {
      const first = items.get(offer.row.slug);
      if (first) first.others.push(offer);
      else items.set(offer.row.slug, { about: offer.row, offer, others: [] });
    }
  }
  return items;
}

function offersIn(catalog: Catalog, url: string): Offer[] {
  const resolve = createUrlResolver(catalog, url);
  return catalog.bundles
    .filter((row) => !findRevocation(catalog, row))
    .map((row) => ({ row, catalog: url, resolve }));
}

function join(record: InstalledRecord, listed: Item | undefined): Item {
  const offers = listed?.offer ? [listed.offer, ...listed.others] : [];
  const offer = offers.find(({ catalog }) => catalog === record.catalog);
  const others = offers.filter((other) => other !== offer);
  return { about: record.manifest, record, offer, others, update: offer && updateOf(record, offer.row) };
}

function updateOf({ manifest, revoked, rolledBackFrom }: InstalledRecord, row: CatalogRow): Item['update'] {
  if (row.version === manifest.version) return undefined;
  // Any version that the catalog still stands by is better than a withdrawn one.
  if (revoked === undefined && compareVersions(row.version, manifest.version) <= 0) return undefined;
  return row.version === rolledBackFrom || findUnmetRequirement(row) ? 'blocked' : 'recommended';
}

/** The installed items, by name. */
export function installedIn(items: ReadonlyMap<string, Item>): Item[] {
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  return [...items.values()]
    .filter(({ record }) => record)
    .sort((a, b) => compare(a.about.name, b.about.name));
}
