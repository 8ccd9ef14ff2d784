import type { Notice } from '../../bundle/errors.ts';
import type { Catalog, CatalogRow } from '../../catalog/format.ts';
import type { Report } from '../check/inspect.ts';
import { describeSize } from '../output.ts';

/** A row that is new, gone, or has other bytes. */
interface Change {
  slug: string;
  before?: CatalogRow;
  after?: CatalogRow;
}

export function changesBetween(base: Catalog, head: Catalog): Change[] {
  const bySlug = ({ bundles }: Catalog) => new Map(bundles.map((row) => [row.slug, row]));
  const [was, is] = [bySlug(base), bySlug(head)];
  return [...new Set([...is.keys(), ...was.keys()])]
    .sort()
    .map((slug) => ({ slug, before: was.get(slug), after: is.get(slug) }))
    .filter(({ before, after }) => before?.sha256 !== after?.sha256);
}

interface Review {
  base: Catalog;
  head: Catalog;
  changes: Change[];
  /** By slug, for each change that has a bundle. */
  reports: Map<string, Report>;
  /** The path of each screenshot, by slug. */
  pictures: Map<string, string>;
}

/** What a maintainer needs to judge a pull request, in Markdown. */
export function describeReview(review: Review): string {
  const { changes, reports } = review;
  const table = [
    '| Bundle | Version | Size | Permissions | Check |',
    '|---|---|---|---|---|',
    ...changes.map((change) => `| ${cells(change, reports.get(change.slug)).join(' | ')} |`),
  ];
  const parts = [
    '## Catalog changes',
    changes.length > 0 ? table.join('\n') : 'No bundle changes.',
    listChanges(review).join('\n'),
    ...changes.flatMap((change) => details(change, review)),
  ];
  return parts.filter(Boolean).join('\n\n');
}

function cells({ slug, before, after }: Change, report?: Report): string[] {
  const shift = (of: (row: CatalogRow) => string) =>
    [before, after].flatMap((row) => (row ? [of(row)] : [])).join(' → ');
  const [had, has] = [asksOf(before), asksOf(after)];
  const asks = [
    ...has.map((ask) => (had.includes(ask) ? asCode(ask) : `**adds** ${asCode(ask)}`)),
    ...had.filter((ask) => after && !has.includes(ask)).map((ask) => `drops ${asCode(ask)}`),
  ];
  return [
    `${asCode(slug)} (${before ? (after ? 'updated' : 'removed') : 'new'} ${(after ?? before)?.type})`,
    shift((row) => asCode(row.version)),
    shift((row) => describeSize(row.size)),
    asks.join(', ') || 'none',
    report ? (report.ok ? 'passed' : '**failed**') : '',
  ];
}

function asksOf(row?: CatalogRow): string[] {
  return row ? [...row.permissions, ...row.network, ...row.routes, ...row.capabilities] : [];
}

/** Changes to the revocations and the starter pack, which reach every user with no bundle changing. */
function listChanges({ base, head }: Review): string[] {
  const entries = ({ revoked, starter_pack }: Catalog) => [
    ...revoked.map(
      ({ slug, version, reason }) => `the revocation of ${asCode(`${slug} ${version}: ${reason}`)}`,
    ),
    ...Object.values(starter_pack).flatMap((slugs) =>
      slugs.map((slug) => `${asCode(slug)} in the starter pack`),
    ),
  ];
  const [was, is] = [entries(base), entries(head)];
  return [
    ...is.filter((entry) => !was.includes(entry)).map((entry) => `- Adds ${entry}`),
    ...was.filter((entry) => !is.includes(entry)).map((entry) => `- Removes ${entry}`),
  ];
}

function details({ slug, before, after }: Change, { reports, pictures }: Review): string[] {
  const report = reports.get(slug);
  if (!after || !report) return [];
  const finding = (kind: string) => (notice: Notice) =>
    `- ${kind} ${asCode(notice.code)}: ${asCode(notice.message)}`;
  const newAuthor = before && before.author !== after.author;
  const picture = pictures.get(slug);
  return [
    `### ${asCode(slug)}`,
    [
      `- ${asCode(after.name)}${after.author ? ` by ${asCode(after.author)}` : ''}`,
      ...(newAuthor ? [`- **The author has changed**, from ${asCode(before.author)}`] : []),
      ...report.errors.map(finding('**Error**')),
      ...report.warnings.map(finding('Warning')),
    ].join('\n'),
    picture ? `![Screenshot of ${slug}](${encodeURI(picture)})` : '',
  ];
}

/** Inside a code span, a contributor's text cannot become a link, a mention, a table cell or markup. */
function asCode(text: string): string {
  return `\`${text.replace(/\s+/g, ' ').replaceAll('`', 'ˋ').replaceAll('|', '¦') || ' '}\``;
}
