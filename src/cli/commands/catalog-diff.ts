import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { CatalogRow } from '../../catalog/format.ts';
import { findChanges, type RowChange } from '../catalog/changes.ts';
import { openPublished, type PublishedCatalog } from '../catalog/published.ts';
import { describeReview, type Picture } from '../catalog/review.ts';
import { type CheckOptions, checkAll } from '../check/all.ts';
import type { Report } from '../check/inspect.ts';
import { print, printToStderr } from '../output.ts';

export async function catalogDiff(
  baseLocation: string,
  headLocation: string,
  options: CheckOptions,
): Promise<void> {
  const [base, head] = await Promise.all([openPublished(baseLocation), openPublished(headLocation)]);
  const changes = await findChanges(base, head);
  const rows = changes.flatMap(({ bundleChanged, after }) => (bundleChanged && after) || []);
  const reports = await checkRows(head, rows, options);
  const pictures = options.screenshots ? gatherPictures(changes, options.screenshots) : [];
  print(describeReview({ base: base.catalog, head: head.catalog, changes, reports, pictures }));
  if ([...reports.values()].some(({ ok }) => !ok)) process.exitCode = 1;
}

/** Returns the report on each row's bundle, by slug. */
async function checkRows(catalog: PublishedCatalog, rows: CatalogRow[], options: CheckOptions) {
  const downloads = mkdtempSync(join(tmpdir(), 'deskshop-'));
  try {
    const getFilePath = ({ slug }: CatalogRow) => join(downloads, `${slug}.wp`);
    for (const row of rows) writeFileSync(getFilePath(row), await catalog.download(row));
    const reports = await checkAll(rows.map(getFilePath), options, ({ ok, path }, progress) =>
      printToStderr(`${progress} ${ok ? 'ok  ' : 'FAIL'} ${basename(path)}`),
    );
    return new Map(
      rows.map(({ slug, icon_url, card_url }, index) => {
        const report = reports[index] as Report;
        // The bundle alone does not show that the catalog has a picture for it.
        const warnings = report.warnings.filter(({ code }) => code !== 'no_art' || !(icon_url || card_url));
        return [slug, { ...report, warnings }];
      }),
    );
  } finally {
    rmSync(downloads, { recursive: true, force: true });
  }
}

/** Finds the screenshots in `dir`, and saves each new picture of the catalog beside them. */
function gatherPictures(changes: RowChange[], dir: string): Picture[] {
  mkdirSync(dir, { recursive: true });
  const pictures: Picture[] = [];
  for (const { slug, bundleChanged, art } of changes) {
    const screenshot = `${dir}/${slug}.png`;
    if (bundleChanged && existsSync(screenshot))
      pictures.push({ slug, kind: 'screenshot', path: screenshot });
    for (const { kind, after, url } of art) {
      const extension = url?.match(/\.(webp|png|svg|jpe?g|gif|avif)$/i)?.[0];
      if (!after || !extension) continue;
      const path = `${dir}/${slug}.${kind}${extension}`;
      writeFileSync(path, after);
      pictures.push({ slug, kind, path });
    }
  }
  return pictures;
}
