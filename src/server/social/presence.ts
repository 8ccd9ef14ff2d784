// Who is online. A user is while they have a socket open, on any node, unless they have chosen to be invisible.
import type { Presence } from '../../protocol/social.ts';
import { SOCIAL_LIMITS } from '../../protocol/social-limits.ts';
import type { Database } from '../database/database.ts';
import { toChunks } from '../sync/rows.ts';
import type { SocialTransaction } from './log.ts';
import { readPeople } from './people.ts';
import { selectHidden } from './visibility.ts';

/** Returns the rooms of each user who is seen to be online, or of those users. */
async function readRooms(
  db: Database,
  filter: { userIds: string[] } | { viewerId: string; now: number },
): Promise<Map<string, string[]>> {
  const invisible = db.selectFrom('social_profiles').select('user_id').where('is_invisible', '=', 1);
  const visible = db.selectFrom('social_connections').selectAll().where('user_id', 'not in', invisible);
  const query =
    'userIds' in filter
      ? visible.where('user_id', 'in', filter.userIds)
      : visible
          .where('expires_at', '>', filter.now)
          .where('user_id', 'not in', selectHidden(db, filter.viewerId));
  const rooms = new Map<string, string[]>();
  for (const { user_id, rooms_json } of await query.execute()) {
    const names = new Set<string>([...(rooms.get(user_id) ?? []), ...JSON.parse(rooms_json)]);
    // Everyone is sent this list, so more sockets must not make it longer.
    rooms.set(user_id, [...names].sort().slice(0, SOCIAL_LIMITS.roomsPerConnection));
  }
  return rooms;
}

/** Returns nothing if the user is offline or invisible. */
export async function readUserRooms(db: Database, userId: string): Promise<string[] | undefined> {
  return (await readRooms(db, { userIds: [userId] })).get(userId);
}

export async function listOnline(
  db: Database,
  viewerId: string,
  now: number,
  room?: string,
): Promise<Presence[]> {
  const online = await readRooms(db, { viewerId, now });
  const people = await readPeople(db, online.keys());
  return [...people.values()]
    .map((person) => ({ person, rooms: online.get(person.id) ?? [] }))
    .filter(({ rooms }) => room === undefined || rooms.includes(room))
    .sort((a, b) => a.person.displayName.localeCompare(b.person.displayName));
}

/** Logs a change only if others can see one, so an invisible user leaves no trace. */
export async function changePresence<T>(
  { trx, log }: SocialTransaction,
  userId: string,
  change: () => Promise<T>,
): Promise<T> {
  const before = JSON.stringify(await readUserRooms(trx, userId));
  const result = await change();
  if (before !== JSON.stringify(await readUserRooms(trx, userId))) await log({ type: 'presence', userId });
  return result;
}

export async function deleteConnection(
  transaction: SocialTransaction,
  userId: string,
  id: string,
): Promise<void> {
  const query = transaction.trx.deleteFrom('social_connections').where('id', '=', id);
  await changePresence(transaction, userId, () => query.execute());
}

/** A node that has died leaves thousands, so they are deleted together. */
export async function deleteExpiredConnections({ trx, now, log }: SocialTransaction): Promise<void> {
  const query = trx.selectFrom('social_connections').select('user_id').distinct();
  for (const rows of toChunks(await query.where('expires_at', '<=', now).execute())) {
    const userIds = rows.map(({ user_id }) => user_id);
    const before = await readRooms(trx, { userIds });
    await trx
      .deleteFrom('social_connections')
      .where('user_id', 'in', userIds)
      .where('expires_at', '<=', now)
      .execute();
    const after = await readRooms(trx, { userIds });
    for (const [userId, rooms] of before)
      if (JSON.stringify(rooms) !== JSON.stringify(after.get(userId)))
        await log({ type: 'presence', userId });
  }
}
