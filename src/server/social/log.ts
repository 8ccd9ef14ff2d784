// Each change is logged in its own transaction, and only announced through the broker. So every node sends the
// changes in one order, and a client that was away can go on where it stopped.

import pLimit from 'p-limit';
import { randomId } from '../../common/random-id.ts';
import type { SocialEvent } from '../../protocol/social.ts';
import type { ServerContext } from '../context.ts';
import { type Database, type Tables, takeLock, writeTransaction } from '../database/database.ts';
import { oncePerServer } from '../once-per-server.ts';
import type { Placement } from './places.ts';

export const LOG_TOPIC = 'social-log';
const PRUNE_INTERVAL = 100;

/** What a change is about is read when it is sent, so nothing that was deleted or hidden since is sent late. */
export type LoggedEvent =
  | { type: 'item' | 'notification'; id: string }
  | { type: 'reactions'; id: string; actorId: string }
  | { type: 'deleted'; item: Placement }
  | { type: 'presence' | 'profile'; userId: string }
  /** Much of what that user wrote is gone, so those who could see it read everything again. */
  | { type: 'cleared'; userId: string }
  /** A change of profile that the others must not notice. */
  | { type: 'own-profile'; userId: string }
  | { type: 'follow'; followerId: string; followedId: string; isFollowing: boolean }
  /** It is sent as it is, to those users or else to everyone. */
  | { type: 'plain'; userIds?: string[]; event: SocialEvent };

export type LogRow = Tables['social_events'];

export interface SocialTransaction {
  trx: Database;
  now: number;
  /** Returns the event's position. */
  log(event: LoggedEvent): Promise<number>;
}

/** Changes wait here and not for the lock, where each would hold one of the node's few connections. */
const getQueue = oncePerServer(() => pLimit(1));

/** Runs a change. All of them run in turn, on all nodes, so a check inside one holds until it is committed. */
export function editSocial<T>(
  context: ServerContext,
  work: (transaction: SocialTransaction) => Promise<T>,
): Promise<T> {
  return getQueue(context)(() => commitChange(context, work));
}

async function commitChange<T>(
  context: ServerContext,
  work: (transaction: SocialTransaction) => Promise<T>,
): Promise<T> {
  let position: number | undefined;
  const result = await writeTransaction(context.db, async (trx) => {
    await takeLock(trx, 'social');
    async function log(event: LoggedEvent): Promise<number> {
      position = (position ?? (await readHead(trx)).position) + 1;
      const row = { position, token: randomId().slice(0, 8), event_json: JSON.stringify(event) };
      await trx.insertInto('social_events').values(row).execute();
      if (position % PRUNE_INTERVAL === 0) {
        const lastDropped = position - context.config.limits.socialEvents;
        await trx.deleteFrom('social_events').where('position', '<=', lastDropped).execute();
      }
      return position;
    }
    return work({ trx, now: context.now(), log });
  });
  if (position !== undefined) context.broker.publish(LOG_TOPIC, null);
  return result;
}

type Cursor = Pick<LogRow, 'position' | 'token'>;

export async function readHead(db: Database): Promise<Cursor> {
  const query = db.selectFrom('social_events').select(['position', 'token']).orderBy('position', 'desc');
  return (await query.limit(1).executeTakeFirst()) ?? { position: 0, token: '' };
}

export function readLog(db: Database, after: number, limit: number): Promise<LogRow[]> {
  const query = db.selectFrom('social_events').selectAll().where('position', '>', after);
  return query.orderBy('position').limit(limit).execute();
}

/** The random token tells an event from the one that has its position after a restore from a backup. */
export const formatCursor = ({ position, token }: Cursor): string => `${position}.${token}`;

/** Returns nothing if the log does not have that event. */
export async function findCursor(db: Database, text: string): Promise<Cursor | undefined> {
  const [, digits, token = ''] = text.match(/^(\d{1,15})\.([\w-]*)$/) ?? [];
  if (digits === undefined) return undefined;
  const position = Number(digits);
  if (position === 0) return { position, token: '' };
  const query = db.selectFrom('social_events').select(['position', 'token']);
  return query.where('position', '=', position).where('token', '=', token).executeTakeFirst();
}
