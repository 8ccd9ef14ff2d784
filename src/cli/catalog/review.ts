import type { Catalog, CatalogRow } from '../../catalog/format.ts';
import type { Notice } from '../../common/errors.ts';
import type { Report } from '../check/inspect.ts';
import { describeSize } from '../output.ts';
import type { ArtChange, Change } from './changes.ts';

/** A file that was saved for the reviewer to look at. */
export interface Picture {
  slug: string;
  kind: 'screenshot' | ArtChange['kind'];
  path: string;
}

interface Review {
  base: Catalog;
  head: Catalog;
  changes: Change[];
  /** By slug, for each bundle that is new or has changed. */
  reports: Map<string, Report>;
  pictures: Picture[];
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

function kindOf({ before, after, inBundle }: Change): string {
  if (!before || !after) return after ? 'new' : 'removed';
  return inBundle ? 'updated' : 'relisted';
}

function cells(change: Change, report?: Report): string[] {
  const { slug, before, after, inBundle } = change;
  const shift = (of: (row: CatalogRow) => string) =>
    [inBundle && before, after].flatMap((row) => (row ? [of(row)] : [])).join(' → ');
  const [had, has] = [asksOf(before), asksOf(after)];
  const asks = [
    ...has.map((ask) => (had.includes(ask) ? asCode(ask) : `**adds** ${asCode(ask)}`)),
    ...had.filter((ask) => after && !has.includes(ask)).map((ask) => `drops ${asCode(ask)}`),
  ];
  return [
    `${asCode(slug)} (${kindOf(change)} ${(after ?? before)?.type})`,
    shift((row) => asCode(row.version)),
    shift((row) => describeSize(row.size)),
    asks.join(', ') || 'none',
    report ? (report.ok ? 'passed' : '**failed**') : '',
  ];
}

function asksOf(row?: CatalogRow): string[] {
  return row ? [...row.permissions, ...row.network, ...row.routes, ...row.capabilities] : [];
}

/** Changes to the catalog's name, its revocations and its starter pack, which reach every user with no bundle changing. */
function listChanges({ base, head }: Review): string[] {
  const entries = ({ name, revoked, starter_pack }: Catalog) => [
    `the catalog's name ${asCode(name)}`,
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

function details({ slug, before, after, listing, art }: Change, { reports, pictures }: Review): string[] {
  if (!after) return [];
  const { errors = [], warnings = [] } = reports.get(slug) ?? {};
  const finding = (kind: string) => (notice: Notice) =>
    `- ${kind} ${asCode(notice.code)}: ${asCode(notice.message)}`;
  const relisted = (field: Change['listing'][number]) =>
    field === 'author'
      ? `- **The author has changed**, from ${asCode(before?.author ?? '')}`
      : `- Its ${asCode(field)} is now ${after[field] ? asCode(JSON.stringify(after[field])) : 'empty'}`;
  return [
    `### ${asCode(slug)}`,
    [
      `- ${asCode(after.name)}${after.author ? ` by ${asCode(after.author)}` : ''}`,
      ...listing.map(relisted),
      ...(before ? art.map(describeArt) : []),
      ...errors.map(finding('**Error**')),
      ...warnings.map(finding('Warning')),
    ].join('\n'),
    ...pictures
      .filter((picture) => picture.slug === slug)
      .map(({ kind, path }) => `![The ${kind} of ${slug}](${encodeURI(path)})`),
  ];
}

function describeArt({ kind, before, after }: ArtChange): string {
  const sizes = [before, after].flatMap((bytes) => (bytes ? describeSize(bytes.length) : [])).join(' → ');
  return `- Its ${kind} picture ${before ? (after ? 'has changed' : 'is gone') : 'is new'} (${sizes})`;
}

/** Inside a code span, a contributor's text cannot become a link, a mention, a table cell or markup. */
function asCode(text: string): string {
  return `\`${text.replace(/\s+/g, ' ').replaceAll('`', 'ˋ').replaceAll('|', '¦') || ' '}\``;
}
