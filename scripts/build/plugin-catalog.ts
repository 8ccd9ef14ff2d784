import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Files } from '../../src/bundle/bundle.ts';
import { type Catalog, type CatalogRow, findRevocation } from '../../src/catalog/format.ts';
import { derivePublicKey, sign } from '../../src/catalog/signature.ts';
import { needsServer } from '../../src/shop/server-need.ts';

/** Sites have installed these from the plugin's catalog, and a bundle is updated only from its own catalog. */
const RELEASED_IN_PLUGIN = [
  'site-inbox',
  'bookmarks',
  'calculator',
  'calendar',
  'chart',
  'countdown',
  'habit-tracker',
  'pomodoro',
  'sticky-note',
  'todo',
  'unit-converter',
  'weather',
  'world-clock',
  'notebook',
  'pebble-icons',
  'pocket-drizzle-cursor',
  'wet-ink-cursor',
  'balloon-morning',
  'firefly-lake',
];

/** A zip spends less than this on a file's two headers, its folder's name and data that will not compress. */
const ENTRY_OVERHEAD_BYTES = 256;
const SIGNATURE_BYTES = 89;

/** A `registry.json` as our own build writes it: every URL is relative, and no field but `sets` is left out. */
type Registry = Omit<Catalog, 'problems' | 'sets'> & Partial<Pick<Catalog, 'sets'>>;

interface PluginCatalog {
  /** By their paths inside the catalog's folder. */
  files: Files;
  /** How many bundles did not fit. */
  omitted: number;
}

/**
 * Returns as much of the catalog in `dir` as adds at most `maxBytes` to a zip. The key, the sequence and every
 * revocation are kept, so a Shop that knows an earlier selection accepts this one.
 */
export function selectPluginCatalog(dir: string, maxBytes: number, secretKey?: string): PluginCatalog {
  const whole: Registry = JSON.parse(readFileSync(join(dir, 'registry.json'), 'utf8'));
  const signingKey = whole.public_key && requireKey(whole.public_key, secretKey);
  const offered = whole.bundles.filter((row) => !findRevocation(whole, row));
  const head = { ...whole, name: `${whole.name} (selection)`, unlisted: [], bundles: [] };
  // The plugin has no Deskshop server.
  const usable = offered.filter((row) => !needsServer(row));
  const rows = selectRows(dir, head, usable, maxBytes);

  const omitted = usable.length - rows.length;
  const slugs = new Set(rows.map(({ slug }) => slug));
  const starter = Object.entries(whole.starter_pack).map(([list, all]) => [
    list,
    all.filter((slug) => slugs.has(slug)),
  ]);
  const sets = whole.sets?.filter(({ widgets }) => widgets.every((slug) => slugs.has(slug)));
  const name = rows.length < offered.length ? head.name : whole.name;
  const registry = { ...head, name, starter_pack: Object.fromEntries(starter), sets, bundles: rows };
  const index = Buffer.from(`${JSON.stringify(registry)}\n`);

  const paths = ['registry.schema.json', ...rows.flatMap(listRowFiles)];
  const files: Files = new Map(paths.map((path) => [path, readFileSync(join(dir, path))]));
  files.set('registry.json', index);
  if (signingKey) files.set('registry.json.sig', Buffer.from(sign(index, signingKey)));
  return { files, omitted };
}

function requireKey(publicKey: string, secretKey: string | undefined): string {
  if (secretKey && derivePublicKey(secretKey) === publicKey) return secretKey;
  throw new Error(
    `The catalog is signed with ${publicKey}, so the plugin's copy must be too. Set DESKSHOP_SIGNING_KEY to its secret key.`,
  );
}

/**
 * The starter pack and the bundles that sites already have come first, then their card images, then the other
 * bundles from the smallest up. The result keeps the catalog's order.
 */
function selectRows(dir: string, head: Registry, offered: CatalogRow[], maxBytes: number): CatalogRow[] {
  const measureFile = (path: string) =>
    statSync(join(dir, path)).size + 2 * path.length + ENTRY_OVERHEAD_BYTES;
  const measureRow = (row: CatalogRow) =>
    listRowFiles(row).reduce((sum, path) => sum + measureFile(path), measureJson(row));

  const headBytes = measureJson(head) + SIGNATURE_BYTES + 2 * ENTRY_OVERHEAD_BYTES;
  let freeBytes = maxBytes - headBytes - measureFile('registry.schema.json');
  const selected = new Map<string, CatalogRow>();
  function addIfItFits(row: CatalogRow): void {
    const replaced = selected.get(row.slug);
    const bytes = measureRow(row) - (replaced ? measureRow(replaced) : 0);
    if (bytes > freeBytes) return;
    freeBytes -= bytes;
    selected.set(row.slug, row);
  }

  const current = new Map(offered.map((row) => [row.slug, withoutEarlierVersions(row)]));
  const preferredSlugs = new Set([...Object.values(head.starter_pack).flat(), ...RELEASED_IN_PLUGIN]);
  const preferred = [...preferredSlugs].flatMap((slug) => current.get(slug) ?? []);
  const others = [...current.values()].filter(({ slug }) => !preferredSlugs.has(slug));
  for (const row of preferred) addIfItFits({ ...row, card_url: '', card_bytes: undefined });
  for (const row of [...preferred, ...others.sort((a, b) => a.size - b.size)]) addIfItFits(row);
  return offered.flatMap(({ slug }) => selected.get(slug) ?? []);
}

function withoutEarlierVersions(row: CatalogRow): CatalogRow {
  return { ...row, versions: row.versions.filter(({ version }) => version === row.version) };
}

function listRowFiles(row: CatalogRow): string[] {
  return [row.download_url, row.icon_url, row.card_url].filter((url) => url !== '');
}

function measureJson(value: object): number {
  return Buffer.byteLength(`${JSON.stringify(value)},`);
}
