import { randomId } from '../../common/random-id.ts';
import type { ShareList } from '../../protocol/shares.ts';
import type { Database } from '../database/database.ts';
import type { StreamTransaction } from '../sync/streams.ts';
import { SHARE_LIMITS } from './limits.ts';

export function listNotices(db: Database, userId: string): Promise<ShareList['notices']> {
  const query = db.selectFrom('share_notices').select(['id', 'text']).where('user_id', '=', userId);
  return query.orderBy('created_at').orderBy('id').execute();
}

/** Keeps a sentence for the stream's user, until one of their desktops has shown it. */
export async function addNotice({ trx, stream, now }: StreamTransaction, text: string): Promise<void> {
  const outdated = (await listNotices(trx, stream.id)).filter(
    (notice, index, all) => notice.text === text || all.length - index >= SHARE_LIMITS.noticesPerAccount,
  );
  await deleteNotices(
    trx,
    stream.id,
    outdated.map(({ id }) => id),
  );
  await trx
    .insertInto('share_notices')
    .values({ id: randomId(), user_id: stream.id, text, created_at: now })
    .execute();
}

export async function deleteNotices(db: Database, userId: string, ids: string[]): Promise<void> {
  if (ids.length > 0)
    await db.deleteFrom('share_notices').where('user_id', '=', userId).where('id', 'in', ids).execute();
}
