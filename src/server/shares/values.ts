// Which of a card's values travel to the other members, and under which keys.
import { PLACEHOLDERS } from '../../forms/credential.ts';
import { COOKIES_KEY, SETTINGS_PREFIX, spacePrefix } from '../../protocol/data-keys.ts';
import type { Database } from '../database/database.ts';
import { getGroupHash, hashText } from '../sync/keys.ts';
import type { RecordRow } from '../sync/records.ts';

/** One account's copy of a shared card. */
interface CardAddress {
  user_id: string;
  slug: string;
  card_id: string;
}

/** Names a value within a card, whichever account holds it. */
interface ValueName {
  isSetting: boolean;
  name: string;
}

export function toKey({ slug, card_id }: CardAddress, { isSetting, name }: ValueName): string {
  return spacePrefix(slug, (isSetting ? SETTINGS_PREFIX : '') + card_id) + name;
}

/** Returns the name of a key that is in this card's storage or settings. */
export function findValueName(card: CardAddress, key: string): ValueName | undefined {
  for (const isSetting of [false, true]) {
    const prefix = toKey(card, { isSetting, name: '' });
    if (key.startsWith(prefix)) return { isSetting, name: key.slice(prefix.length) };
  }
  return undefined;
}

const hasPlaceholder = (text: string | null | undefined): boolean => !!text && text.search(PLACEHOLDERS) >= 0;

/**
 * Returns whether a value stays with its account: it is neither sent nor replaced. A setting that holds a credential
 * stays whole, so that nobody else can change what stands beside it in a list or an object.
 */
export function isPrivate({ isSetting, name }: ValueName, ...texts: (string | null | undefined)[]): boolean {
  return isSetting ? texts.some(hasPlaceholder) : name === COOKIES_KEY;
}

/** A widget may have copied a credential's placeholder into its storage. */
export function removePlaceholders(text: string | null): string | null {
  let result = text;
  // Removing one may join the halves of another.
  while (result && hasPlaceholder(result)) result = result.replace(PLACEHOLDERS, '');
  return result;
}

const selectRecords = (db: Database, { user_id, slug, card_id }: CardAddress) =>
  db
    .selectFrom('records')
    .where((where) =>
      where.and({ stream_id: user_id, collection: hashText(slug), group_hash: getGroupHash(slug, card_id) }),
    );

export function readCardValues(db: Database, card: CardAddress): Promise<RecordRow[]> {
  return selectRecords(db, card).selectAll().where('text_json', 'is not', null).execute();
}

/** Returns what a card costs of its account's quota. Tombstones count, as they do there. */
export async function measureCard(db: Database, card: CardAddress): Promise<number> {
  const { bytes } = await selectRecords(db, card)
    .select(({ fn }) => fn.sum<number | null>('size').as('bytes'))
    .executeTakeFirstOrThrow();
  return bytes ?? 0;
}

export async function holdsCredential(db: Database, card: CardAddress): Promise<boolean> {
  const rows = await selectRecords(db, card)
    .select('text_json')
    .where('text_json', 'like', '%deskshop-credential-%')
    .execute();
  return rows.some(({ text_json }) => hasPlaceholder(text_json));
}
