import { tryOrUndefined } from '../../common/errors.ts';
import { PHOTO_OWNER, spacePrefix } from '../../protocol/data-keys.ts';
import { getCardLabel } from '../../store/cards.ts';
import { findCardId } from '../../store/migration/convert.ts';
import type { Store } from '../../store/store.ts';
import type { Backup } from './format.ts';

/** Returns the names of the cards, and other owners of data, that have a value which the backup would change. */
export async function listReplacedData(store: Store, { data }: Backup): Promise<string[]> {
  const current = await store.data.readLatest('data/');
  const names = data.flatMap(([slug, space, key, text]) => {
    const old = tryOrUndefined(() => current.get(spacePrefix(slug, space) + key));
    return old === undefined || old === text ? [] : describeSpace(store, slug, space);
  });
  return [...new Set(names)];
}

function describeSpace(store: Store, slug: string, space: string): string {
  if (slug === PHOTO_OWNER) return 'your wallpaper photo';
  const label = store.find(slug)?.manifest.label ?? slug;
  const cardId = findCardId(space);
  const card = store.layout.cards.peek().find(({ id }) => id === cardId);
  return card ? getCardLabel(label, card) : label;
}
