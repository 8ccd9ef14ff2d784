import { randomId } from '../../common/random-id.ts';
import type { NoticeList } from '../../protocol/extensions.ts';
import type { ServerContext } from '../context.ts';
import { type Database, takeLock, writeTransaction } from '../database/database.ts';
import { readNextPosition } from '../database/position.ts';
import { announce } from '../threads/announce.ts';

type Notification = NoticeList['notifications'][number];

/** The oldest give way, so a job that runs for a month with no desktop open does not bury the user. */
const MAX_WAITING = 20;
const MAX_TEXT_LENGTH = 1000;

/** Shows a notification on one of the user's desktops, now or when one is next open. */
export async function notifyUser(
  context: ServerContext,
  userId: string,
  { title, text }: Notification,
): Promise<void> {
  const content_json = JSON.stringify({ title: title.slice(0, 100), text: text.slice(0, MAX_TEXT_LENGTH) });
  await writeTransaction(context.db, async (trx) => {
    await takeLock(trx, `notifications ${userId}`);
    const position = await readNextPosition(trx, 'notifications', userId);
    await trx
      .insertInto('notifications')
      .values({ id: randomId(), user_id: userId, content_json, position })
      .execute();
    await trx
      .deleteFrom('notifications')
      .where('user_id', '=', userId)
      .where('position', '<=', position - MAX_WAITING)
      .execute();
  });
  announce(context, userId, { type: 'notifications' });
}

export async function takeNotifications(db: Database, userId: string): Promise<Notification[]> {
  const rows = await db.deleteFrom('notifications').where('user_id', '=', userId).returningAll().execute();
  return rows.sort((a, b) => a.position - b.position).map(({ content_json }) => JSON.parse(content_json));
}

export async function hasNotifications(db: Database, userId: string): Promise<boolean> {
  const query = db.selectFrom('notifications').select('id').where('user_id', '=', userId);
  return (await query.limit(1).executeTakeFirst()) !== undefined;
}
