import { toIndexUrl } from '../../catalog/urls.ts';
import { DeskshopError, tryOrUndefined } from '../../common/errors.ts';
import { tryParseJson } from '../../common/json.ts';
import type { Database } from '../database/database.ts';
import { readAllRecords } from './records.ts';

export interface ExportedBundle {
  slug: string;
  hash: string;
  /** At least the size of its zip. */
  size: number;
  /** The whole URL of the catalog that it came from. */
  catalog?: string;
  /** Set if the user added that catalog, so that a restore should add it too. */
  addedCatalog?: { url: string; publicKey?: string };
}

/** Lists the installed bundles whose files the server has. */
export async function listBundles(
  db: Database,
  streamId: string,
  baseUrl: string,
): Promise<ExportedBundle[]> {
  const files = await db
    .selectFrom('files')
    .select(['hash', 'size'])
    .where('stream_id', '=', streamId)
    .execute();
  const sizes = new Map(files.map(({ hash, size }) => [hash, size]));
  const bundles: ExportedBundle[] = [];
  for await (const { key, text, fileHash: hash } of readAllRecords(db, streamId, 'install')) {
    const slug = key.match(/^install\/([a-z0-9-]{1,200})$/)?.[1];
    const size = hash && sizes.get(hash);
    if (slug && hash && size) bundles.push({ slug, hash, size, ...readCatalog(text, baseUrl) });
  }
  return bundles;
}

/** A catalog of the server's own is stored as a path, and a backup has whole URLs. */
function readCatalog(text: string, baseUrl: string): Pick<ExportedBundle, 'catalog' | 'addedCatalog'> {
  const { catalog, publisher } = Object(tryParseJson(text));
  const isUrl = typeof catalog === 'string' && catalog.length <= 2000;
  const url = isUrl ? tryOrUndefined(() => toIndexUrl(catalog, baseUrl)) : undefined;
  if (!url || url.startsWith(baseUrl) || publisher === 'backup') return { catalog: url };
  const publicKey = typeof publisher === 'string' ? publisher.match(/^key:(.{1,200})$/)?.[1] : undefined;
  return { catalog: url, addedCatalog: { url, publicKey } };
}

export async function* readBundleFile(
  db: Database,
  streamId: string,
  { slug, hash }: ExportedBundle,
): AsyncGenerator<Uint8Array> {
  const file = await db
    .selectFrom('files')
    .select('content')
    .where((where) => where.and({ stream_id: streamId, hash }))
    .executeTakeFirst();
  if (!file) throw new DeskshopError('conflict', `"${slug}" was replaced during the export. Export again.`);
  yield file.content;
}
