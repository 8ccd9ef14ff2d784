import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { changesBetween, describeReview } from '../catalog/changes.ts';
import { openPublished } from '../catalog/published.ts';
import { type CheckOptions, checkAll } from '../check/all.ts';
import { print, printAside } from '../output.ts';

export async function catalogDiff(
  basePlace: string,
  headPlace: string,
  options: CheckOptions,
): Promise<void> {
  const [base, head] = await Promise.all([openPublished(basePlace), openPublished(headPlace)]);
  const changes = changesBetween(base.catalog, head.catalog);
  const rows = changes.flatMap(({ after }) => after ?? []);
  const downloads = mkdtempSync(join(tmpdir(), 'deskshop-'));
  try {
    const fileOf = ({ slug }: { slug: string }) => join(downloads, `${slug}.wp`);
    for (const row of rows) writeFileSync(fileOf(row), await head.download(row));
    const checked = await checkAll(rows.map(fileOf), options, ({ ok, path }, progress) =>
      printAside(`${progress} ${ok ? 'ok  ' : 'FAIL'} ${basename(path)}`),
    );
    const reports = new Map(checked.map((report) => [basename(report.path, '.wp'), report]));
    const pictures = new Map<string, string>();
    for (const { slug } of options.screenshots ? rows : []) {
      const picture = `${options.screenshots}/${slug}.png`;
      if (existsSync(picture)) pictures.set(slug, picture);
    }
    print(describeReview({ base: base.catalog, head: head.catalog, changes, reports, pictures }));
    if (checked.some(({ ok }) => !ok)) process.exitCode = 1;
  } finally {
    rmSync(downloads, { recursive: true, force: true });
  }
}
