import { DeskshopError } from '../../common/errors.ts';
import type { SavedStartingDesktop, StartingDesktop } from '../../protocol/offers.ts';
import type { ServerContext } from '../context.ts';
import { type Database, takeLock, writeTransaction } from '../database/database.ts';

/** Changes to the offers and to the starting desktop run in turn, so that it never needs a withdrawn offer. */
export function editOffers(db: Database, edit: (trx: Database) => Promise<void>): Promise<void> {
  return writeTransaction(db, async (trx) => {
    await takeLock(trx, 'offers');
    await edit(trx);
  });
}

export async function readStartingDesktop(db: Database): Promise<SavedStartingDesktop['desktop']> {
  const row = await db.selectFrom('starting_desktops').selectAll().executeTakeFirst();
  return row ? { ...JSON.parse(row.desktop_json), savedAt: new Date(row.saved_at).toISOString() } : null;
}

/** Returns the slugs of the offers that the starting desktop installs. */
export async function listNeededOffers(db: Database): Promise<string[]> {
  const { bundles = [] } = (await readStartingDesktop(db)) ?? {};
  return bundles.filter(({ source }) => source === 'offers').map(({ slug }) => slug);
}

export function saveStartingDesktop({ db, now }: ServerContext, desktop: StartingDesktop): Promise<void> {
  assertListsItsBundles(desktop);
  return editOffers(db, async (trx) => {
    const offered = (await trx.selectFrom('offers').select('slug').execute()).map(({ slug }) => slug);
    const missing = desktop.bundles.find(
      ({ slug, source }) => source === 'offers' && !offered.includes(slug),
    );
    if (missing) {
      throw new DeskshopError(
        'conflict',
        `The starting desktop needs "${missing.slug}", which is not offered. Offer it first.`,
      );
    }
    await trx.deleteFrom('starting_desktops').execute();
    await trx
      .insertInto('starting_desktops')
      .values({ id: 'default', saved_at: now(), desktop_json: JSON.stringify(desktop) })
      .execute();
  });
}

function assertListsItsBundles({ pages, bundles, appearance }: StartingDesktop): void {
  const listed = new Set(bundles.map(({ slug }) => slug));
  if (listed.size < bundles.length)
    throw new DeskshopError('invalid_arguments', '"bundles" has a slug twice. List each once.');
  const cardSlugs = pages.flatMap(({ cards }) => cards.map(({ slug }) => slug));
  const used = [...cardSlugs, appearance.scene, appearance.iconSet, appearance.cursorSet];
  const unlisted = used.find((slug) => slug && !listed.has(slug));
  if (unlisted)
    throw new DeskshopError('invalid_arguments', `The desktop uses "${unlisted}". Add it to "bundles".`);
}
