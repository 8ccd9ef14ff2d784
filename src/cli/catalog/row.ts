import isVersion from 'semver/functions/valid.js';
import type { CatalogRow, Release } from '../../catalog/format.ts';
import { DeskshopError } from '../../common/errors.ts';
import { isRecord } from '../../common/json.ts';
import type { Fields } from '../../formats/manifest-file.ts';
import type { BuiltSource } from '../source/build.ts';
import { isPreview } from '../source/manifest.ts';

/** These are the names that ODD's Shop uses. */
const DEPARTMENT_BY_TYPE = {
  widget: 'widgets',
  scene: 'wallpaper',
  app: 'apps',
  'icon-set': 'icons',
  'cursor-set': 'cursors',
};

const PRODUCTS = ['odd', 'openStation', 'desktopMode', 'api', 'deskshop'];

type Locations = Pick<CatalogRow, 'icon_url' | 'card_url' | 'card_bytes' | 'versions'>;

export function isSemver(getText: unknown): getText is string {
  return typeof getText === 'string' && /^\d\S*$/.test(getText) && isVersion(getText) !== null;
}

/** Throws for a bundle that could be installed by hand, but cannot be listed. */
export function assertListable({ bundle: { manifest }, declared }: BuiltSource): void {
  if (!isSemver(manifest.version)) {
    throw new DeskshopError(
      'invalid_manifest',
      `A catalog needs a "version" of three numbers, such as 1.0.0, to compare versions. This one is "${manifest.version}".`,
    );
  }
  if (manifest.slug.startsWith('-')) {
    throw new DeskshopError('invalid_slug', 'In a catalog, "slug" must start with a letter or a digit.');
  }
  for (const [field, code] of [
    ['slug', 'catalog_slug_mismatch'],
    ['version', 'catalog_version_mismatch'],
  ] as const) {
    if (declared?.slug === undefined || String(declared[field] ?? manifest[field]) === manifest[field])
      continue;
    throw new DeskshopError(
      code,
      `The source gives "${field}" as "${declared[field]}", but its bundle says "${manifest[field]}". Make them agree.`,
    );
  }
}

export function createRow(built: BuiltSource, release: Release, locations: Locations): CatalogRow {
  const { manifest } = built.bundle;
  // The `meta.json` beside a prebuilt bundle is where its listing is written.
  const listing = built.folder.has('manifest.json') ? {} : (built.declared ?? {});
  const getText = (field: 'author' | 'description' | 'category') =>
    typeof listing[field] === 'string' ? listing[field] : manifest[field];
  const tags = Array.isArray(listing.tags) ? listing.tags.map(String) : manifest.tags;
  const { deskshop, ...requires } = parseRequirements(built.declared ?? {});
  const isSet = manifest.type === 'icon-set' || manifest.type === 'cursor-set';
  const name = isSet ? manifest.label : manifest.name;
  const about = [getText('author'), getText('description'), getText('category'), ...tags];
  return {
    type: manifest.type,
    slug: manifest.slug,
    name,
    ...release,
    format: manifest.format,
    author: getText('author'),
    description: getText('description'),
    category: getText('category'),
    tags,
    department: DEPARTMENT_BY_TYPE[manifest.type],
    search_text: toSearchText([manifest.type, manifest.slug, name, ...about]),
    accent: manifest.type === 'icon-set' ? manifest.accent : isSet ? manifest.effects.accent : undefined,
    dashicon: manifest.dashicon,
    channel: isPreview(built.declared ?? {}) ? 'preview' : undefined,
    requires: Object.keys(requires).length > 0 ? requires : undefined,
    // ODD's schema allows no other product inside `requires`.
    requires_deskshop: deskshop,
    network: manifest.network,
    permissions: manifest.permissions,
    routes: manifest.routes,
    ...(manifest.connectors && { connectors: manifest.connectors }),
    capabilities: manifest.capabilities,
    ...locations,
  };
}

/** Returns each word once, in lower case. */
function toSearchText(texts: string[]): string {
  const all = texts.join(' ').toLowerCase();
  return [...new Set(all.match(/[\p{L}\p{N}-]+/gu))].join(' ');
}

function parseRequirements({ requires }: Fields): Record<string, string> {
  const entries = Object.entries(isRecord(requires) ? requires : {});
  const invalid = entries.find(([product, version]) => !PRODUCTS.includes(product) || !isSemver(version));
  if (!invalid) return Object.fromEntries(entries) as Record<string, string>;
  throw new DeskshopError(
    'invalid_manifest',
    `"requires.${invalid[0]}" is wrong. Set the minimum version, such as 1.0.0, of: ${PRODUCTS.join(', ')}.`,
  );
}
