import { type Expression, type SelectQueryBuilder, type SqlBool, sql } from 'kysely';
import type * as z from 'zod';
import type { OwnProfile, Profile, peopleQuerySchema, profileUpdateSchema } from '../../protocol/social.ts';
import { toNameKey } from '../accounts/users.ts';
import type { Database, Tables } from '../database/database.ts';
import type { SocialTransaction } from './log.ts';
import type { Page } from './paging.ts';
import { toPerson, unreachableError } from './people.ts';
import { changePresence } from './presence.ts';
import { selectFriends, selectHidden } from './visibility.ts';

/** Control characters, and the marks that would reverse the text around a name. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\u202A-\u202E\u2066-\u2069]+/gu;

type IdQuery = SelectQueryBuilder<Tables, 'users', { id: string }>;
type PeopleQuery = z.output<typeof peopleQuerySchema>;

function selectRelated(
  db: Database,
  userId: string,
): Record<'following' | 'followers' | 'blocked', Expression<{ id: string }>> {
  const follows = db.selectFrom('social_follows');
  return {
    following: follows.select('followed_id as id').where('follower_id', '=', userId),
    followers: follows.select('follower_id as id').where('followed_id', '=', userId),
    blocked: db.selectFrom('social_blocks').select('blocked_id as id').where('blocker_id', '=', userId),
  };
}

async function readProfiles(
  db: Database,
  viewerId: string,
  now: number,
  ids: IdQuery,
): Promise<OwnProfile[]> {
  const related = selectRelated(db, viewerId);
  const isAmong = (others: Expression<unknown>): Expression<number> =>
    sql<number>`case when users.id in ${others} then 1 else 0 end`;
  const countFollows = (column: 'follower_id' | 'followed_id'): Expression<number> =>
    sql<number>`(select count(*) from social_follows where ${sql.ref(column)} = users.id)`;
  const online = db.selectFrom('social_connections').select('user_id').where('expires_at', '>', now);
  const rows = await db
    .selectFrom('users')
    .leftJoin('social_profiles', 'user_id', 'id')
    .select(['id', 'name', 'display_name_json', 'emoji', 'bio_json', 'is_invisible'])
    .select(({ parens }) => [
      parens(countFollows('followed_id')).as('followers'),
      parens(countFollows('follower_id')).as('following'),
      parens(isAmong(related.following)).as('is_following'),
      parens(isAmong(related.followers)).as('is_follower'),
      parens(isAmong(related.blocked)).as('is_blocked'),
      parens(isAmong(online)).as('is_connected'),
    ])
    .where('id', 'in', ids)
    .orderBy('name_key')
    .execute();
  return rows.map((row) => ({
    // Someone who is blocked must not reach the blocker through their own profile.
    ...toPerson(row.is_blocked ? { ...row, display_name_json: null, emoji: null } : row),
    bio: row.is_blocked ? '' : JSON.parse(row.bio_json ?? '""'),
    followerCount: row.followers,
    followingCount: row.following,
    isFollowing: !!row.is_following,
    isFollower: !!row.is_follower,
    isBlocked: !!row.is_blocked,
    isOnline: !!row.is_connected && !row.is_invisible && !row.is_blocked,
    isInvisible: !!row.is_invisible,
  }));
}

const toProfile = ({ isInvisible: _isInvisible, ...profile }: OwnProfile): Profile => profile;

export async function readOwnProfile(db: Database, userId: string, now: number): Promise<OwnProfile> {
  const [profile] = await readProfiles(
    db,
    userId,
    now,
    db.selectFrom('users').select('id').where('id', '=', userId),
  );
  if (!profile) throw unreachableError();
  return profile;
}

/** The viewer finds someone whom they have blocked, in order to unblock them, but not the other way round. */
export async function readProfile(
  db: Database,
  viewerId: string,
  now: number,
  userId: string,
): Promise<Profile> {
  const ids = db
    .selectFrom('users')
    .select('id')
    .where('id', '=', userId)
    .where((where) =>
      where('id', 'not in', selectHidden(db, viewerId)).or(
        sql<SqlBool>`id in ${selectRelated(db, viewerId).blocked}`,
      ),
    );
  const [profile] = await readProfiles(db, viewerId, now, ids);
  if (!profile) throw unreachableError();
  return toProfile(profile);
}

export async function listPeople(
  db: Database,
  viewerId: string,
  now: number,
  { relation, query, limit, offset }: PeopleQuery,
): Promise<Page<Profile> & { total: number }> {
  const related = { ...selectRelated(db, viewerId), friends: selectFriends(db, [viewerId]) };
  const pattern = `%${toNameKey(query.replace(UNPRINTABLE, ' ').replace(/^\s*@/, '')).replace(/[!%_]/g, '!$&')}%`;
  const matching = db
    .selectFrom('users')
    .where('id', '!=', viewerId)
    .where(
      relation === 'all'
        ? sql<SqlBool>`id not in ${selectHidden(db, viewerId)}`
        : sql<SqlBool>`id in ${related[relation]}`,
    )
    .where(
      sql<SqlBool>`(name_key like ${pattern} escape '!'
        or id in (select user_id from social_profiles where display_key like ${pattern} escape '!'))`,
    );
  const { total } = await matching
    .select(({ fn }) => fn.countAll<number>().as('total'))
    .executeTakeFirstOrThrow();
  const ids = matching.select('id').orderBy('name_key').limit(limit).offset(offset);
  const items = (await readProfiles(db, viewerId, now, ids)).map(toProfile);
  return { items, hasMore: offset + items.length < total, total };
}

export async function updateProfile(
  transaction: SocialTransaction,
  userId: string,
  { displayName, bio, emoji, isInvisible }: z.output<typeof profileUpdateSchema>,
): Promise<void> {
  const { trx, log } = transaction;
  const stored = await trx
    .selectFrom('social_profiles')
    .selectAll()
    .where('user_id', '=', userId)
    .executeTakeFirst();
  const before = stored ?? { display_name_json: '""', bio_json: '""', emoji: null, is_invisible: 0 };
  const name: string = displayName?.replace(UNPRINTABLE, ' ').trim() ?? JSON.parse(before.display_name_json);
  const row = {
    display_name_json: JSON.stringify(name),
    display_key: toNameKey(name),
    bio_json: bio === undefined ? before.bio_json : JSON.stringify(bio),
    emoji: emoji === undefined ? before.emoji : emoji,
    is_invisible: Number(isInvisible ?? before.is_invisible),
  };
  const save = trx
    .insertInto('social_profiles')
    .values({ user_id: userId, ...row })
    .onConflict((conflict) => conflict.column('user_id').doUpdateSet(row));
  await changePresence(transaction, userId, () => save.execute());
  const isPublicChange = (['display_name_json', 'bio_json', 'emoji'] as const).some(
    (key) => row[key] !== before[key],
  );
  if (isPublicChange) await log({ type: 'profile', userId });
  else if (row.is_invisible !== before.is_invisible) await log({ type: 'own-profile', userId });
}
