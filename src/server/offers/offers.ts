import { MIB } from '../../bundle/limits.ts';
import type { CatalogRow } from '../../catalog/format.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { OfferedBundle } from '../../protocol/offers.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import type { NewOffer } from './read-offer.ts';
import { editOffers, listNeededOffers } from './starting-desktop.ts';

export async function listOffers(db: Database): Promise<OfferedBundle[]> {
  const needed = await listNeededOffers(db);
  const rows = await db.selectFrom('offers').selectAll().orderBy('slug').execute();
  return rows.map(({ slug, hash, size, offered_at, row_json, connector }) => {
    const { type, name, version }: CatalogRow = JSON.parse(row_json);
    const offeredAt = new Date(offered_at).toISOString();
    const isInStartingDesktop = needed.includes(slug);
    return {
      slug,
      type,
      name,
      version,
      hash,
      size,
      offeredAt,
      isInStartingDesktop,
      ...(connector && { connector }),
    };
  });
}

/** Returns the offers as a catalog's `registry.json`, newest first. */
export async function readCatalog(db: Database): Promise<object> {
  const rows = await db
    .selectFrom('offers')
    .select('row_json')
    .orderBy('offered_at', 'desc')
    .orderBy('slug')
    .execute();
  return {
    version: 1,
    name: 'Your administrator’s catalog',
    bundles: rows.map(({ row_json }): CatalogRow => JSON.parse(row_json)),
  };
}

/** Adds an offer, or replaces the one with its slug. */
export function saveOffer(context: ServerContext, offer: NewOffer): Promise<void> {
  return editOffers(context.db, (trx) => writeOffer(context, trx, offer));
}

/** Like `saveOffer`, inside `editOffers`. */
export async function writeOffer(
  { config, now }: ServerContext,
  trx: Database,
  { row, hash, files }: NewOffer,
  connector?: string,
): Promise<void> {
  const { slug } = row;
  const { offers: maxCount, offerBytes: maxBytes } = config.limits;
  const size = files.reduce((sum, { content }) => sum + content.length, 0);
  const all = await listOffers(trx);
  const replaced = all.find((offer) => offer.slug === slug);
  if (!connector) assertNotOfConnector(replaced);
  // No desktop could install another type as an update, but a connector has to be offered as it now is.
  if (replaced && (connector ? !replaced.connector : replaced.type !== row.type)) {
    throw new DeskshopError(
      'slug_exists',
      `The ${replaced.type} ${replaced.name} is offered under the slug "${slug}". Withdraw it first.`,
    );
  }
  const others = all.filter((offer) => offer !== replaced);
  if (others.length >= maxCount || others.reduce((sum, offer) => sum + offer.size, size) > maxBytes) {
    throw new DeskshopError(
      'quota_exceeded',
      `The server offers at most ${maxCount} bundles, and ${Math.round(maxBytes / MIB)} MiB in all. Withdraw one first.`,
    );
  }
  await trx.deleteFrom('offers').where('slug', '=', slug).execute();
  await trx
    .insertInto('offers')
    .values({
      slug,
      hash,
      size,
      offered_at: now(),
      row_json: JSON.stringify(row),
      connector: connector ?? null,
    })
    .execute();
  await trx
    .insertInto('offer_files')
    .values(files.map((file) => ({ slug, ...file })))
    .execute();
}

export function withdrawOffer(db: Database, slug: string): Promise<void> {
  return editOffers(db, async (trx) => {
    await assertNotInStartingDesktop(trx, slug);
    assertNotOfConnector((await listOffers(trx)).find((offer) => offer.slug === slug));
    const deleted = await trx.deleteFrom('offers').where('slug', '=', slug).returning('slug').execute();
    if (deleted.length === 0)
      throw new DeskshopError('not_found', 'That bundle is not offered. It may have been withdrawn already.');
  });
}

export async function assertNotInStartingDesktop(db: Database, slug: string): Promise<void> {
  if (!(await listNeededOffers(db)).includes(slug)) return;
  throw new DeskshopError(
    'conflict',
    'The starting desktop needs this bundle. Remove the starting desktop, or save one without it.',
  );
}

function assertNotOfConnector(offer: OfferedBundle | undefined): void {
  if (!offer?.connector) return;
  const message = `"${offer.slug}" is the bundle of the connector ${offer.connector}. Remove that connector instead.`;
  throw new DeskshopError('conflict', message);
}
