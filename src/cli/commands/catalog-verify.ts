import type { Release } from '../../catalog/format.ts';
import { DeskshopError, type Notice } from '../../common/errors.ts';
import { formatCount } from '../../common/format-count.ts';
import { readBundle } from '../../formats/read.ts';
import { listReleases } from '../catalog/history.ts';
import {
  allowsOtherSites,
  hasHttpScheme,
  openPublished,
  type PublishedCatalog,
} from '../catalog/published.ts';
import { formatNotice, print, printToStderr, toNotice } from '../output.ts';
import { mapConcurrently } from '../pool.ts';

const CONCURRENCY = 6;

export async function catalogVerify(location: string, options: { publicKey?: string }): Promise<void> {
  const published = await openPublished(location);
  const { catalog } = published;
  const key = options.publicKey ?? catalog.public_key;
  const releases = [...listReleases(catalog)].flatMap(([slug, all]) =>
    all.map((release) => ({ slug, release })),
  );
  const rows = new Map(catalog.bundles.map((row) => [row.slug, row]));

  const checks: (() => unknown)[] = [
    () => {
      if (key !== undefined) published.assertSignedBy(key);
    },
    ...releases.map(
      (each) => () => verifyRelease(published, each.slug, each.release, rows.get(each.slug)?.type),
    ),
    ...catalog.bundles
      .flatMap((row) => [row.icon_url, row.card_url])
      .filter((url) => url !== '')
      .map((url) => () => published.read(url)),
    ...Object.values(catalog.starter_pack)
      .flat()
      .map((slug) => () => {
        if (!rows.has(slug)) throw new DeskshopError('not_found', `The starter pack's "${slug}" has no row.`);
      }),
    ...catalog.sets.map(({ name, widgets }) => () => {
      const missing = widgets.find((slug) => rows.get(slug)?.type !== 'widget');
      if (missing)
        throw new DeskshopError(
          'not_found',
          `The set "${name}" names "${missing}", which is no widget here.`,
        );
    }),
  ];
  const problems: Notice[] = [
    ...catalog.problems,
    ...(await mapConcurrently(checks, CONCURRENCY, runCheck)).flat(),
  ];
  const badKey = options.publicKey !== undefined && problems.find(({ code }) => code === 'invalid_key');
  if (badKey) throw new DeskshopError('invalid_key', `--public-key: ${badKey.message}`);
  if (problems.length > 0) {
    const lines = problems.map((problem) => formatNotice(problem));
    throw new DeskshopError(
      'invalid_catalog',
      [`${location} has ${formatCount(problems.length, 'problem')}:`, ...lines].join('\n'),
    );
  }

  print(
    `${location} is valid: ${formatCount(rows.size, 'bundle')}, ${formatCount(releases.length, 'version')}.`,
  );
  if (options.publicKey) print('It is signed with the key that you gave.');
  else if (key)
    print(`Pass --public-key to check whose it is. It is signed with the key that it states, ${key}`);
  else print(published.isSigned ? 'Its signature was not checked: pass --public-key.' : 'It is not signed.');
  if (hasHttpScheme(location) && !(await allowsOtherSites(location)))
    printToStderr(
      'Its host does not send "Access-Control-Allow-Origin: *", so a Shop on another site cannot read it.',
    );
}

async function runCheck(check: () => unknown): Promise<Notice[]> {
  try {
    await check();
    return [];
  } catch (error) {
    return [toNotice(error, 'invalid_catalog')];
  }
}

async function verifyRelease(
  published: PublishedCatalog,
  slug: string,
  release: Release,
  type?: string,
): Promise<void> {
  const url = release.download_url;
  const { manifest } = await readBundle(await published.download(release)).catch((error: DeskshopError) => {
    throw new DeskshopError(error.code, `${url}: ${error.message}`);
  });
  const listed = { slug, version: release.version, type: type ?? manifest.type };
  for (const field of ['slug', 'version', 'type'] as const) {
    if (manifest[field] === listed[field]) continue;
    throw new DeskshopError(
      `catalog_${field}_mismatch`,
      `${url} has the ${field} "${manifest[field]}"; the catalog says "${listed[field]}".`,
    );
  }
}
