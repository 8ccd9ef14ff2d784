import { setImmediate } from 'node:timers/promises';
import { sortByPath } from '../../bundle/paths.ts';
import {
  type Catalog,
  type CatalogRow,
  createCatalogJsonSchema,
  MAX_CATALOG_BYTES,
  parseCatalog,
  type Revocation,
  type StarterPack,
  type Unlisted,
  type WidgetSet,
} from '../../catalog/format.ts';
import { derivePublicKey, sign } from '../../catalog/signature.ts';
import { DeskshopError, type Notice } from '../../common/errors.ts';
import { formatCount } from '../../common/format-count.ts';
import { formatNotice, formatSize, toNotice } from '../output.ts';
import { mapConcurrently } from '../pool.ts';
import { DEPARTMENTS } from '../source/manifest.ts';
import { listSources, type SourceLocation } from '../source/tree.ts';
import { isEarlierVersion, listReleases } from './history.ts';
import { renderCatalogPage } from './page.ts';
import { carryOver, type Publication, publish } from './publish.ts';
import { hasSettings, readAbout, readRevoked, readSets, readStarterPack } from './settings.ts';
import { replaceCatalog } from './staging.ts';

const CONCURRENCY = 6;

/** The largest `registry.json` that ODD reads. */
const MAX_ODD_CATALOG_BYTES = 2 * 2 ** 20;

const STARTER_TYPES: Record<keyof StarterPack, CatalogRow['type']> = {
  scenes: 'scene',
  iconSets: 'icon-set',
  cursorSets: 'cursor-set',
  widgets: 'widget',
  apps: 'app',
};

interface BuildOptions extends Pick<Publication, 'baseUrl' | 'previous' | 'preview' | 'keepVersions'> {
  out: string;
  secretKey?: string;
}

interface BuildResult {
  rows: CatalogRow[];
  /** How many preview sources were left out. */
  skippedPreviews: number;
  warnings: string[];
}

interface Build extends Publication {
  /** What is wrong, by the path of the source or settings file. */
  problems: Map<string, Notice>;
}

/**
 * Compiles the source tree at `root` into a catalog. Any problem leaves `out` unchanged, and all are reported
 * together.
 */
export async function buildCatalog(root: string, options: BuildOptions): Promise<BuildResult> {
  const sources = listSources(root);
  // A catalog may lose its last bundle, but a mistyped folder must not unlist them all.
  if (sources.length === 0 && !(options.previous && hasSettings(root))) {
    const folders = Object.keys(DEPARTMENTS).join(', ');
    throw new DeskshopError('not_found', `${root} holds no sources. Put each in a folder under: ${folders}.`);
  }
  const publicKey = options.secretKey && derivePublicKey(options.secretKey);

  return replaceCatalog(options.out, async (write) => {
    const history = listReleases(options.previous?.catalog);
    const build: Build = { ...options, root, write, history, problems: new Map() };
    const outcomes = await mapConcurrently(sources, CONCURRENCY, async (source) => {
      // Yield to the event loop for each source, so that Ctrl+C is handled promptly.
      await setImmediate();
      return collectProblem(build, source.path, () => publish(build, source));
    });
    const rows = collectUniqueRows(build, sources, outcomes);
    const about = await collectProblem(build, 'catalog.json', () => readAbout(root));
    const revoked = await collectProblem(build, 'revoked.json', () => readRevoked(root));
    const starter = await collectProblem(build, 'starter-pack.json', () => readValidStarterPack(build, rows));
    const sets = await collectProblem(build, 'sets.json', () => readValidSets(build, rows));
    if (!about || !revoked || !starter || !sets || build.problems.size > 0)
      throw buildFailedError(build.problems);

    const unlisted = await carryOverUnlisted(build, rows);
    const head = { version: 1, name: about.name, base_url: options.baseUrl, public_key: publicKey };
    const body = {
      generated_at: '',
      starter_pack: starter,
      ...(sets.length > 0 && { sets }),
      revoked,
      unlisted,
      bundles: rows,
    };
    const index = serializeWithSequence(head, body, options.previous?.catalog);
    write('registry.json', index);
    if (options.secretKey) write('registry.json.sig', sign(index, options.secretKey));
    write('registry.schema.json', `${JSON.stringify(createCatalogJsonSchema(), null, 2)}\n`);
    write('index.html', renderCatalogPage({ ...about, rows, revoked, publicKey, baseUrl: options.baseUrl }));

    const warnings = [
      ...warnOfUnknownRevocations(build, revoked, [...rows, ...unlisted]),
      ...warnOfSize(build, index.length),
    ];
    return { rows, skippedPreviews: outcomes.filter((outcome) => outcome === 'skipped').length, warnings };
  });
}

function warnOfUnknownRevocations(build: Build, revoked: Revocation[], bundles: Unlisted[]): string[] {
  const known = new Map(bundles.map(({ slug, versions }) => [slug, versions]));
  function isKnown({ slug, version }: Revocation): boolean {
    const versions = known.get(slug) ?? [];
    // Users may still run a version that is no longer kept.
    const mayBeDropped = versions.length >= (build.keepVersions ?? Infinity);
    return versions.some(
      (each) =>
        ['*', each.version].includes(version) || (mayBeDropped && isEarlierVersion(version, each.version)),
    );
  }
  return revoked
    .filter((revocation) => !isKnown(revocation))
    .map(({ slug, version }) => `revoked.json names ${slug} ${version}, which this catalog does not know.`);
}

/** ODD needs absolute URLs, so its limit matters only to a catalog that has them. */
function warnOfSize({ baseUrl }: Build, bytes: number): string[] {
  if (!baseUrl || bytes <= MAX_ODD_CATALOG_BYTES) return [];
  return [
    `registry.json is ${formatSize(bytes)}. Deskshop reads it, but ODD reads only 2 MiB. For ODD, split the catalog or pass --keep-versions.`,
  ];
}

async function collectProblem<T>(
  build: Build,
  path: string,
  work: () => T | Promise<T>,
): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    build.problems.set(path, toNotice(error, 'build_failed'));
    return undefined;
  }
}

function carryOverUnlisted(build: Build, rows: CatalogRow[]): Promise<Unlisted[]> {
  const listed = new Set(rows.map(({ slug }) => slug));
  const removed = sortByPath(build.history).filter(([slug]) => !listed.has(slug));
  return mapConcurrently(removed, CONCURRENCY, async ([slug, releases]) => ({
    slug,
    versions: await carryOver(build, slug, releases.slice(0, build.keepVersions)),
  }));
}

function collectUniqueRows(
  build: Build,
  sources: SourceLocation[],
  outcomes: (CatalogRow | string | undefined)[],
) {
  const owners = new Map<string, string>();
  return sources.flatMap(({ path }, index): CatalogRow[] => {
    const row = outcomes[index];
    if (typeof row !== 'object') return [];
    const owner = owners.get(row.slug);
    if (owner) {
      build.problems.set(path, { code: 'slug_exists', message: `${owner} has the slug "${row.slug}" too.` });
    }
    owners.set(row.slug, path);
    return [row];
  });
}

function readValidStarterPack(build: Build, rows: CatalogRow[]): StarterPack {
  const pack = readStarterPack(build.root);
  for (const [list, type] of Object.entries(STARTER_TYPES)) {
    const missing = pack[list as keyof StarterPack].find((slug) => isMissing(build, rows, type, slug));
    if (missing)
      throw new DeskshopError('not_found', `"${list}" names "${missing}", but there is no such ${type}.`);
  }
  return pack;
}

function readValidSets(build: Build, rows: CatalogRow[]): WidgetSet[] {
  const sets = readSets(build.root);
  const findRepeat = (list: string[]) => list.find((entry, index) => list.indexOf(entry) < index);
  const repeatedName = findRepeat(sets.map(({ name }) => name));
  if (repeatedName) throw new DeskshopError('invalid_catalog', `Two sets are named "${repeatedName}".`);
  for (const { name, widgets } of sets) {
    const repeated = findRepeat(widgets);
    if (repeated) throw new DeskshopError('invalid_catalog', `The set "${name}" names "${repeated}" twice.`);
    const missing = widgets.find((slug) => isMissing(build, rows, 'widget', slug));
    if (missing)
      throw new DeskshopError(
        'not_found',
        `The set "${name}" names "${missing}", but there is no such widget.`,
      );
  }
  return sets;
}

/** A source that failed to build does not count as missing, because it has been reported already. */
function isMissing(build: Build, rows: CatalogRow[], type: CatalogRow['type'], slug: string): boolean {
  return (
    !rows.some((row) => row.slug === slug && row.type === type) && !build.problems.has(`${type}s/${slug}`)
  );
}

/** Returns the bytes of `registry.json`. Its `sequence` grows only if something else in it has changed. */
function serializeWithSequence(head: object, body: object, previous: Catalog | undefined): Buffer {
  const withSequence = (sequence: number) =>
    Buffer.from(`${JSON.stringify({ $schema: 'registry.schema.json', ...head, sequence, ...body })}\n`);
  const last = previous?.sequence ?? 0;
  const same = last > 0 && JSON.stringify(parseCatalog(withSequence(last))) === JSON.stringify(previous);
  const index = withSequence(same ? last : last + 1);
  if (index.length <= MAX_CATALOG_BYTES) return index;
  throw new DeskshopError(
    'too_large',
    'registry.json is larger than a Shop can read. Split the catalog in two, or pass --keep-versions.',
  );
}

function buildFailedError(problems: Map<string, Notice>): DeskshopError {
  const list = sortByPath(problems).map(([path, notice]) => `${path}\n${formatNotice(notice)}`);
  const heading = `The catalog was not built, and the last output is untouched. ${formatCount(problems.size, 'problem')}:`;
  return new DeskshopError('build_failed', [heading, ...list].join('\n\n'));
}
