import { DeskshopError } from '../../common/errors.ts';
import {
  type Account,
  accountSchema,
  changePasswordSchema,
  deleteAccountSchema,
  renameAccountSchema,
} from '../../protocol/accounts.ts';
import type { ServerContext } from '../context.ts';
import type { Api } from '../http/api.ts';
import { writeCookie } from '../http/cookies.ts';
import { createRateLimiter } from '../http/rate-limit.ts';
import { logEvent } from '../log/log.ts';
import { hasIdentity } from '../oidc/identities.ts';
import { readStorageUsage } from '../sync/usage.ts';
import type { Attempt } from './attempts.ts';
import { hashPassword, verifyPassword } from './passwords.ts';
import { logFailedSignIn } from './sessions.ts';
import { listTokens, revokeTokens } from './tokens.ts';
import {
  deleteUser,
  findUser,
  renameUser,
  toNameKey,
  toUser,
  type UserRow,
  userChangeHook,
} from './users.ts';

export function addAccountRoutes(api: Api, context: ServerContext, attemptPassword: Attempt): void {
  const { db, config } = context;
  const account = { path: '/account', access: 'user' } as const;
  const renames = createRateLimiter(config.limits.renames, 60, 'You are changing your name too often.');

  async function readUser(id: string): Promise<UserRow> {
    const user = await findUser(db, id);
    if (!user) throw new DeskshopError('unauthorized', 'This account has been deleted. Sign in to another.');
    return user;
  }

  async function readAccount(id: string): Promise<Account> {
    const user = await readUser(id);
    const usedBytes = (await readStorageUsage(db, [id])).get(id) ?? 0;
    return {
      user: toUser(user),
      hasPassword: user.password_hash !== null,
      hasOidc: await hasIdentity(context, id),
      storage: { usedBytes, quotaBytes: config.quotaBytes },
    };
  }

  api.route(
    { ...account, method: 'get', summary: 'Read your account', response: accountSchema },
    ({ caller }) => readAccount(caller.user.id),
  );

  api.route(
    {
      ...account,
      method: 'patch',
      summary: 'Change your name',
      body: renameAccountSchema,
      response: accountSchema,
    },
    async ({ caller, body }) => {
      await renames.consume(caller.user.id);
      await renameUser(db, caller.user.id, body.name);
      await userChangeHook.run(context, caller.user.id, 'renamed');
      return readAccount(caller.user.id);
    },
  );

  api.route(
    {
      ...account,
      method: 'delete',
      summary: 'Delete your account and all its data',
      body: deleteAccountSchema,
    },
    async ({ caller, body, http }) => {
      if (toNameKey(body.name) !== toNameKey(caller.user.name)) {
        throw new DeskshopError(
          'invalid_arguments',
          `To delete this account, give its name, "${caller.user.name}".`,
        );
      }
      await deleteUser(context, caller.user, caller.user.id);
      if (caller.usesCookie) writeCookie(http, config, 'session', '');
    },
  );

  api.route(
    {
      method: 'put',
      path: '/account/password',
      summary: 'Set your password. Changing one signs your other devices out',
      access: 'user',
      body: changePasswordSchema,
    },
    async ({ caller, body: { currentPassword = '', password }, http }) => {
      const { id, name, password_hash: oldHash } = await readUser(caller.user.id);
      if (oldHash && !(await attemptPassword(http, () => verifyPassword(currentPassword, oldHash), name))) {
        logFailedSignIn(config, http, 'wrong_password', id);
        throw new DeskshopError('forbidden', 'The current password is wrong. Type it again.');
      }
      // Checking takes a while, and a password that was replaced meanwhile must not undo that.
      const changed = await db
        .updateTable('users')
        .set({ password_hash: await hashPassword(password) })
        .where((where) => where.and({ id, password_hash: oldHash }))
        .returning('id')
        .executeTakeFirst();
      if (!changed)
        throw new DeskshopError('conflict', 'The password has just been changed. Type the new one.');
      logEvent('password_changed', { userId: id });
      // Nobody can have signed in with a password that did not exist.
      if (!oldHash) return;
      const devices = await listTokens(db, id, 'device');
      const others = devices.map((device) => device.id).filter((deviceId) => deviceId !== caller.tokenId);
      await revokeTokens(context, id, 'device', others);
    },
  );
}
