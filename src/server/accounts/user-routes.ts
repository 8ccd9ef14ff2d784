import { DeskshopError } from '../../common/errors.ts';
import {
  createUserSchema,
  type ManagedUser,
  managedUserSchema,
  updateUserSchema,
  userListSchema,
} from '../../protocol/accounts.ts';
import type { ServerContext } from '../context.ts';
import { writeTransaction } from '../database/database.ts';
import type { Api } from '../http/api.ts';
import { logEvent } from '../log/log.ts';
import { readStorageUsage } from '../sync/usage.ts';
import { hashPassword } from './passwords.ts';
import { deleteUser, findUser, insertUser, ROLES_TOPIC, toUser } from './users.ts';

function requireUser<T>(user: T | undefined): T {
  if (!user)
    throw new DeskshopError('not_found', 'There is no such user. They may have been deleted already.');
  return user;
}

export function addUserRoutes(api: Api, context: ServerContext): void {
  const { db, config, now } = context;
  const all = { path: '/users', access: 'admin' } as const;
  const one = { path: '/users/{userId}', access: 'admin' } as const;

  async function listUsers(onlyId?: string): Promise<ManagedUser[]> {
    const query = db
      .selectFrom('users')
      .select(['id', 'name', 'role', 'created_at'])
      .select(({ selectFrom }) =>
        selectFrom('tokens')
          .select(({ fn }) => fn.max('last_used_at').as('time'))
          .whereRef('user_id', '=', 'users.id')
          .as('lastSeenAt'),
      )
      .orderBy('created_at')
      .orderBy('id');
    const rows = await (onlyId ? query.where('id', '=', onlyId) : query).execute();
    const ids = rows.map(({ id }) => id);
    const usage = await readStorageUsage(db, ids);
    return rows.map((row) => ({
      ...toUser(row),
      createdAt: new Date(row.created_at).toISOString(),
      lastSeenAt: row.lastSeenAt === null ? null : new Date(row.lastSeenAt).toISOString(),
      storage: { usedBytes: usage.get(row.id) ?? 0, quotaBytes: config.quotaBytes },
    }));
  }

  api.route(
    { ...all, method: 'get', summary: 'List the users and their storage', response: userListSchema },
    async () => ({ users: await listUsers() }),
  );

  api.route(
    {
      ...all,
      method: 'post',
      summary: 'Add a user',
      body: createUserSchema,
      response: managedUserSchema,
      status: 201,
    },
    async ({ caller, body: { name, role, password } }) => {
      const { id } = await insertUser(db, {
        name,
        role,
        passwordHash: await hashPassword(password),
        now: now(),
      });
      logEvent('user_added', { userId: id, role, by: caller.user.id });
      return requireUser((await listUsers(id))[0]);
    },
  );

  api.route(
    {
      ...one,
      method: 'patch',
      summary: "Change a user's role",
      body: updateUserSchema,
      response: managedUserSchema,
    },
    async ({ caller, params: { userId }, body: { role } }) => {
      if (requireUser(await findUser(db, userId)).role === 'owner') {
        throw new DeskshopError(
          'forbidden',
          "The owner's role cannot be changed, because the server needs one.",
        );
      }
      await writeTransaction(db, async (trx) => {
        await trx.updateTable('users').set({ role }).where('id', '=', userId).execute();
        // A former administrator could otherwise come back through an invitation of their own.
        if (role === 'member') await trx.deleteFrom('invitations').where('created_by', '=', userId).execute();
      });
      logEvent('role_changed', { userId, role, by: caller.user.id });
      context.broker.publish(ROLES_TOPIC, null);
      return requireUser((await listUsers(userId))[0]);
    },
  );

  api.route(
    { ...one, method: 'delete', summary: 'Delete a user and all their data' },
    async ({ caller, params }) =>
      deleteUser(context, requireUser(await findUser(db, params.userId)), caller.user.id),
  );
}
