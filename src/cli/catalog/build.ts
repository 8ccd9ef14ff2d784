import { setImmediate } from 'node:timers/promises';
import { sortByPath } from '../../bundle/paths.ts';
import {
  type Catalog,
  type CatalogRow,
  catalogJsonSchema,
  MAX_CATALOG_BYTES,
  parseCatalog,
  type StarterPack,
  type Unlisted,
} from '../../catalog/format.ts';
import { publicKeyOf, sign } from '../../catalog/signature.ts';
import { DeskshopError, type Notice } from '../../common/errors.ts';
import { count, describeNotice, noticeOf } from '../output.ts';
import { mapConcurrently } from '../pool.ts';
import { DEPARTMENTS } from '../source/manifest.ts';
import { listSources, type TreeEntry } from '../source/tree.ts';
import { releasesIn } from './history.ts';
import { catalogPage } from './page.ts';
import { carryOver, type Publication, publish } from './publish.ts';
import { hasSettings, readAbout, readRevoked, readStarterPack } from './settings.ts';
import { replaceCatalog } from './staging.ts';

const CONCURRENCY = 6;

const STARTER_TYPES: Record<keyof StarterPack, CatalogRow['type']> = {
  scenes: 'scene',
  iconSets: 'icon-set',
  cursorSets: 'cursor-set',
  widgets: 'widget',
  apps: 'app',
};

interface BuildOptions extends Pick<Publication, 'baseUrl' | 'previous' | 'preview'> {
  out: string;
  secretKey?: string;
}

interface BuildResult {
  rows: CatalogRow[];
  /** How many preview sources were left out. */
  heldBack: number;
  warnings: string[];
}

interface Build extends Publication {
  /** What is wrong, by the path of the source or settings file. */
  faults: Map<string, Notice>;
}

/** Compiles the source tree at `root` into a catalog. Any fault leaves `out` as it was, and all are told at once. */
export async function buildCatalog(root: string, options: BuildOptions): Promise<BuildResult> {
  const sources = listSources(root);
  // A catalog may lose its last bundle, but a mistyped folder must not unlist them all.
  if (sources.length === 0 && !(options.previous && hasSettings(root))) {
    const folders = Object.keys(DEPARTMENTS).join(', ');
    throw new DeskshopError('not_found', `${root} holds no sources. Put each in a folder under: ${folders}.`);
  }
  const publicKey = options.secretKey && publicKeyOf(options.secretKey);

  return replaceCatalog(options.out, async (write) => {
    const history = releasesIn(options.previous?.catalog);
    const build: Build = { ...options, root, write, history, faults: new Map() };
    const outcomes = await mapConcurrently(sources, CONCURRENCY, async (source) => {
      // Lets Ctrl+C be heard: a source that needs no compiler is built without a pause.
      await setImmediate();
      return attempt(build, source.path, () => publish(build, source));
    });
    const rows = uniqueRows(build, sources, outcomes);
    const about = await attempt(build, 'catalog.json', () => readAbout(root));
    const revoked = await attempt(build, 'revoked.json', () => readRevoked(root));
    const starter = await attempt(build, 'starter-pack.json', () => starterPackOf(build, rows));
    if (!about || !revoked || !starter || build.faults.size > 0) throw failure(build.faults);

    const unlisted = await unlistedIn(build, rows);
    const head = { version: 1, name: about.name, base_url: options.baseUrl, public_key: publicKey };
    const body = { generated_at: '', starter_pack: starter, revoked, unlisted, bundles: rows };
    const registry = numbered(head, body, options.previous?.catalog);
    write('registry.json', registry);
    if (options.secretKey) write('registry.json.sig', sign(registry, options.secretKey));
    write('registry.schema.json', `${JSON.stringify(catalogJsonSchema(), null, 2)}\n`);
    write('index.html', catalogPage({ ...about, rows, revoked, publicKey, baseUrl: options.baseUrl }));

    const known = new Map([...rows, ...unlisted].map(({ slug, versions }) => [slug, versions]));
    const warnings = revoked
      .filter(({ slug, version }) => !known.get(slug)?.some((each) => ['*', each.version].includes(version)))
      .map(({ slug, version }) => `revoked.json names ${slug} ${version}, which this catalog does not know.`);
    return { rows, heldBack: outcomes.filter((outcome) => outcome === 'held back').length, warnings };
  });
}

async function attempt<T>(build: Build, path: string, work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    build.faults.set(path, noticeOf(error, 'build_failed'));
    return undefined;
  }
}

function unlistedIn(build: Build, rows: CatalogRow[]): Promise<Unlisted[]> {
  const listed = new Set(rows.map(({ slug }) => slug));
  const gone = sortByPath(build.history).filter(([slug]) => !listed.has(slug));
  return mapConcurrently(gone, CONCURRENCY, async ([slug, releases]) => ({
    slug,
    versions: await carryOver(build, slug, releases),
  }));
}

function uniqueRows(build: Build, sources: TreeEntry[], outcomes: (CatalogRow | string | undefined)[]) {
  const owners = new Map<string, string>();
  return sources.flatMap(({ path }, index): CatalogRow[] => {
    const row = outcomes[index];
    if (typeof row !== 'object') return [];
    const owner = owners.get(row.slug);
    if (owner) {
      build.faults.set(path, { code: 'slug_exists', message: `${owner} has the slug "${row.slug}" too.` });
    }
    owners.set(row.slug, path);
    return [row];
  });
}

function starterPackOf(build: Build, rows: CatalogRow[]): StarterPack {
  const pack = readStarterPack(build.root);
  for (const [list, type] of Object.entries(STARTER_TYPES)) {
    const missing = pack[list as keyof StarterPack].find(
      (slug) =>
        !rows.some((row) => row.slug === slug && row.type === type) && !build.faults.has(`${type}s/${slug}`),
    );
    if (missing)
      throw new DeskshopError('not_found', `"${list}" names "${missing}", but there is no such ${type}.`);
  }
  return pack;
}

/** The bytes of `registry.json`. Its `sequence` grows only if something else in it has changed. */
function numbered(head: object, body: object, previous: Catalog | undefined): Buffer {
  const withSequence = (sequence: number) =>
    Buffer.from(`${JSON.stringify({ $schema: 'registry.schema.json', ...head, sequence, ...body })}\n`);
  const last = previous?.sequence ?? 0;
  const same = last > 0 && JSON.stringify(parseCatalog(withSequence(last))) === JSON.stringify(previous);
  const registry = withSequence(same ? last : last + 1);
  if (registry.length <= MAX_CATALOG_BYTES) return registry;
  throw new DeskshopError('too_large', 'The registry is larger than a Shop reads. Split the catalog in two.');
}

function failure(faults: Map<string, Notice>): DeskshopError {
  const list = sortByPath(faults).map(([path, notice]) => `${path}\n${describeNotice(notice)}`);
  const heading = `The catalog was not built, and the last output is untouched. ${count(faults.size, 'fault')}:`;
  return new DeskshopError('build_failed', [heading, ...list].join('\n\n'));
}
