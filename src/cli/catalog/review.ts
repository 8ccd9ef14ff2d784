import type { Catalog, CatalogRow } from '../../catalog/format.ts';
import type { Notice } from '../../common/errors.ts';
import type { Report } from '../check/inspect.ts';
import { formatSize } from '../output.ts';
import type { ArtChange, RowChange } from './changes.ts';

/** A file that was saved for the reviewer to look at. */
export interface Picture {
  slug: string;
  kind: 'screenshot' | ArtChange['kind'];
  path: string;
}

interface Review {
  base: Catalog;
  head: Catalog;
  changes: RowChange[];
  /** By slug, for each bundle that is new or has changed. */
  reports: Map<string, Report>;
  pictures: Picture[];
}

/** Formats what a maintainer needs to review a pull request, in Markdown. */
export function describeReview(review: Review): string {
  const { changes, reports } = review;
  const table = [
    '| Bundle | Version | Size | Permissions | Check |',
    '|---|---|---|---|---|',
    ...changes.map((change) => `| ${formatCells(change, reports.get(change.slug)).join(' | ')} |`),
  ];
  const parts = [
    '## Catalog changes',
    changes.length > 0 ? table.join('\n') : 'No bundle changes.',
    listChanges(review).join('\n'),
    ...changes.flatMap((change) => formatDetails(change, review)),
  ];
  return parts.filter(Boolean).join('\n\n');
}

function getChangeKind({ before, after, bundleChanged }: RowChange): string {
  if (!before || !after) return after ? 'new' : 'removed';
  return bundleChanged ? 'updated' : 'relisted';
}

function formatCells(change: RowChange, report?: Report): string[] {
  const { slug, before, after, bundleChanged } = change;
  const formatChange = (format: (row: CatalogRow) => string) =>
    [bundleChanged && before, after].flatMap((row) => (row ? [format(row)] : [])).join(' → ');
  const [oldPermissions, newPermissions] = [listPermissions(before), listPermissions(after)];
  const permissions = [
    ...newPermissions.map((permission) =>
      oldPermissions.includes(permission) ? toCodeSpan(permission) : `**adds** ${toCodeSpan(permission)}`,
    ),
    ...oldPermissions
      .filter((permission) => after && !newPermissions.includes(permission))
      .map((permission) => `drops ${toCodeSpan(permission)}`),
  ];
  return [
    `${toCodeSpan(slug)} (${getChangeKind(change)} ${(after ?? before)?.type})`,
    formatChange((row) => toCodeSpan(row.version)),
    formatChange((row) => formatSize(row.size)),
    permissions.join(', ') || 'none',
    report ? (report.ok ? 'passed' : '**failed**') : '',
  ];
}

function listPermissions(row?: CatalogRow): string[] {
  if (!row) return [];
  const connectors = (row.connectors ?? []).map((target) => `connector ${target}`);
  return [...row.permissions, ...row.network, ...row.routes, ...connectors, ...row.capabilities];
}

/**
 * Lists changes to the catalog's name, revocations, starter pack and sets, which reach every user with no
 * bundle changing.
 */
function listChanges({ base, head }: Review): string[] {
  const listItems = ({ name, revoked, starter_pack, sets }: Catalog) => [
    `the catalog's name ${toCodeSpan(name)}`,
    ...revoked.map(
      ({ slug, version, reason }) => `the revocation of ${toCodeSpan(`${slug} ${version}: ${reason}`)}`,
    ),
    ...Object.values(starter_pack).flatMap((slugs) =>
      slugs.map((slug) => `${toCodeSpan(slug)} in the starter pack`),
    ),
    ...sets.flatMap(({ name, description, widgets }) => [
      `the set ${toCodeSpan(`${name}: ${description}`)}`,
      ...widgets.map((slug) => `${toCodeSpan(slug)} in the set ${toCodeSpan(name)}`),
    ]),
  ];
  const [oldItems, newItems] = [listItems(base), listItems(head)];
  return [
    ...newItems.filter((item) => !oldItems.includes(item)).map((item) => `- Adds ${item}`),
    ...oldItems.filter((item) => !newItems.includes(item)).map((item) => `- Removes ${item}`),
  ];
}

function formatDetails(
  { slug, before, after, listing, art }: RowChange,
  { reports, pictures }: Review,
): string[] {
  if (!after) return [];
  const { errors = [], warnings = [] } = reports.get(slug) ?? {};
  const formatFinding = (kind: string) => (notice: Notice) =>
    `- ${kind} ${toCodeSpan(notice.code)}: ${toCodeSpan(notice.message)}`;
  const formatFieldChange = (field: RowChange['listing'][number]) =>
    field === 'author'
      ? `- **The author has changed**, from ${toCodeSpan(before?.author ?? '')}`
      : `- Its ${toCodeSpan(field)} is now ${after[field] ? toCodeSpan(JSON.stringify(after[field])) : 'empty'}`;
  return [
    `### ${toCodeSpan(slug)}`,
    [
      `- ${toCodeSpan(after.name)}${after.author ? ` by ${toCodeSpan(after.author)}` : ''}`,
      ...listing.map(formatFieldChange),
      ...(before ? art.map(describeArt) : []),
      ...errors.map(formatFinding('**Error**')),
      ...warnings.map(formatFinding('Warning')),
    ].join('\n'),
    ...pictures
      .filter((picture) => picture.slug === slug)
      .map(({ kind, path }) => `![The ${kind} of ${slug}](${encodeURI(path)})`),
  ];
}

function describeArt({ kind, before, after }: ArtChange): string {
  const sizes = [before, after].flatMap((bytes) => (bytes ? formatSize(bytes.length) : [])).join(' → ');
  return `- Its ${kind} picture ${before ? (after ? 'has changed' : 'was removed') : 'is new'} (${sizes})`;
}

/** Inside a code span, a contributor's text cannot become a link, a mention, a table cell or markup. */
function toCodeSpan(text: string): string {
  return `\`${text.replace(/\s+/g, ' ').replaceAll('`', 'ˋ').replaceAll('|', '¦') || ' '}\``;
}
