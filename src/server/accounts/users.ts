import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import type { Role, User } from '../../protocol/accounts.ts';
import type { ServerContext } from '../context.ts';
import type { Database, Tables } from '../database/database.ts';
import { isUniqueViolation } from '../database/errors.ts';
import { createHook } from '../hook.ts';
import { logEvent } from '../log/log.ts';
import { publishRevocation } from './tokens.ts';

export type UserRow = Tables['users'];

/** Tells every node that a user has another role, or is gone. */
export const ROLES_TOPIC = 'roles';

/** It runs after the commit. */
export const userChangeHook = createHook<[userId: string, change: 'renamed' | 'deleted']>();

/** It runs while all that the user has is still there. */
export const beforeDeletionHook = createHook<[userId: string]>();

export function toUser({ id, name, role }: User): User {
  return { id, name, role };
}

/** Names are compared in JavaScript, because the two databases disagree about the case of accented letters. */
export function toNameKey(name: string): string {
  return name.trim().normalize('NFKC').toUpperCase().toLowerCase();
}

export function findUser(db: Database, id: string): Promise<UserRow | undefined> {
  return db.selectFrom('users').selectAll().where('id', '=', id).executeTakeFirst();
}

export function findUserByName(db: Database, name: string): Promise<UserRow | undefined> {
  return db.selectFrom('users').selectAll().where('name_key', '=', toNameKey(name)).executeTakeFirst();
}

export function findOwner(db: Database): Promise<UserRow | undefined> {
  return db.selectFrom('users').selectAll().where('role', '=', 'owner').executeTakeFirst();
}

export async function insertUser(
  db: Database,
  { name, role, passwordHash, now }: { name: string; role: Role; passwordHash: string | null; now: number },
): Promise<User> {
  const user: User = { id: randomId(), name, role };
  const row: UserRow = { ...user, name_key: toNameKey(name), password_hash: passwordHash, created_at: now };
  await withUniqueName(name, db.insertInto('users').values(row).execute());
  return user;
}

export async function renameUser(db: Database, id: string, name: string): Promise<void> {
  const update = db
    .updateTable('users')
    .set({ name, name_key: toNameKey(name) })
    .where('id', '=', id);
  await withUniqueName(name, update.execute());
}

async function withUniqueName(name: string, write: Promise<unknown>): Promise<void> {
  try {
    await write;
  } catch (error) {
    if (!isUniqueViolation(error)) throw error;
    throw new DeskshopError('conflict', `The name "${name}" is taken. Choose another.`);
  }
}

export async function setPasswordHash(db: Database, id: string, passwordHash: string): Promise<void> {
  await db.updateTable('users').set({ password_hash: passwordHash }).where('id', '=', id).execute();
}

/** Deletes a user and, through the foreign keys, everything of theirs. */
export async function deleteUser(context: ServerContext, user: User, byUserId: string): Promise<void> {
  const { db, broker } = context;
  if (user.role === 'owner') {
    throw new DeskshopError(
      'forbidden',
      "The owner's account cannot be deleted, because the server needs one.",
    );
  }
  await beforeDeletionHook.run(context, user.id);
  await db.deleteFrom('users').where('id', '=', user.id).execute();
  logEvent('user_deleted', { userId: user.id, by: byUserId });
  publishRevocation(broker, user.id);
  broker.publish(ROLES_TOPIC, null);
  await userChangeHook.run(context, user.id, 'deleted');
}

export function isAdministrator({ role }: User): boolean {
  return role !== 'member';
}
