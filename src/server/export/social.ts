// What a user has chosen and written among the people on the server, and the direct messages that they received.
import type { Item, PageQuery } from '../../protocol/social.ts';
import type { ServerContext } from '../context.ts';
import { readTransaction } from '../database/database.ts';
import type { Page } from '../social/paging.ts';
import { listPeople, readOwnProfile } from '../social/profiles.ts';
import { readItemPage } from '../social/read-items.ts';

const PAGE_SIZE = 100;

export async function* exportSocial({ db, now }: ServerContext, userId: string): AsyncGenerator<object> {
  const { displayName, bio, emoji, isInvisible } = await readOwnProfile(db, userId, now());
  yield { kind: 'profile', displayName, bio, emoji, isInvisible };
  for (const relation of ['following', 'blocked'] as const) {
    const query = { relation, query: '', limit: Number.MAX_SAFE_INTEGER, offset: 0 };
    for (const { id, name } of (await listPeople(db, userId, now(), query)).items)
      yield { kind: relation, id, name };
  }
  for (let before: number | undefined = Number.MAX_SAFE_INTEGER; before !== undefined; ) {
    const paging: PageQuery = { limit: PAGE_SIZE, offset: 0, before };
    const { items, hasMore }: Page<Item> = await readTransaction(db, (trx) => {
      const own = trx
        .selectFrom('social_items')
        .selectAll()
        .where((where) => where('author_id', '=', userId).or('recipient_id', '=', userId));
      return readItemPage(trx, userId, own, paging);
    });
    yield* items;
    before = hasMore ? items.at(-1)?.position : undefined;
  }
}
