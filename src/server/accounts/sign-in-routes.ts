import { DeskshopError } from '../../common/errors.ts';
import {
  linkSignInSchema,
  pairingCodeSchema,
  pairSchema,
  sessionSchema,
  signInSchema,
} from '../../protocol/accounts.ts';
import type { ServerContext } from '../context.ts';
import { getSharedUrl } from '../http/addresses.ts';
import type { Api } from '../http/api.ts';
import { writeCookie } from '../http/cookies.ts';
import { type Attempt, createAttemptLimiter } from './attempts.ts';
import { createPairingCode, redeemLinkCode, redeemPairingCode } from './codes.ts';
import { verifyPassword } from './passwords.ts';
import { getCookieSession, logFailedSignIn, startSession } from './sessions.ts';
import { revokeTokens } from './tokens.ts';
import { findUserByName } from './users.ts';

export function addSignInRoutes(api: Api, context: ServerContext, attemptPassword: Attempt): void {
  const { db, config } = context;
  const attemptCode = createAttemptLimiter(config, 'codes');
  const signIn = { method: 'post', access: 'public', response: sessionSchema } as const;

  api.route(
    { ...signIn, path: '/sessions', summary: 'Sign in with a password', body: signInSchema },
    async ({ body: { name, password, deviceName }, caller, http }) => {
      const user = await findUserByName(db, name);
      const isRight = await attemptPassword(http, () => verifyPassword(password, user?.password_hash), name);
      if (!user || !isRight) {
        logFailedSignIn(config, http, 'wrong_password', user?.id);
        throw new DeskshopError('unauthorized', 'The name or the password is wrong.');
      }
      return startSession(context, http, {
        userId: user.id,
        deviceName,
        replaces: getCookieSession(caller),
        passwordHash: user.password_hash,
      });
    },
  );

  api.route(
    {
      ...signIn,
      path: '/sessions/link',
      summary: "Sign in with the owner's one-time link",
      body: linkSignInSchema,
    },
    async ({ body: { code, deviceName }, caller, http }) => {
      const userId = await redeemLinkCode(context, code);
      if (!userId) {
        logFailedSignIn(config, http, 'invalid_link');
        throw new DeskshopError(
          'unauthorized',
          'This link has been used or has expired. The server prints a new one each time it starts, and "deskshop admin pair" prints a code.',
        );
      }
      return startSession(context, http, { userId, deviceName, replaces: getCookieSession(caller) });
    },
  );

  api.route(
    { ...signIn, path: '/pair', summary: 'Sign in with a pairing code', body: pairSchema },
    async ({ body: { otp, deviceName }, caller, http }) => {
      const userId = await attemptCode(http, () => redeemPairingCode(context, otp.replace(/\s/g, '')));
      if (!userId) {
        logFailedSignIn(config, http, 'wrong_code');
        throw new DeskshopError(
          'unauthorized',
          'This code is wrong, used or expired. Check it, or get a new one on a device that is signed in.',
        );
      }
      return startSession(context, http, { userId, deviceName, replaces: getCookieSession(caller) });
    },
  );

  api.route(
    {
      method: 'get',
      path: '/pair/refresh',
      summary: 'Get a code that adds a device to your account',
      access: 'user',
      response: pairingCodeSchema,
    },
    async ({ caller }) => {
      const { code, expiresAt } = await createPairingCode(context, caller.user.id, caller.tokenId);
      const base = getSharedUrl(config);
      return {
        code,
        expiresAt: new Date(expiresAt).toISOString(),
        url: base ? `${base}#pair=${code}` : null,
      };
    },
  );

  api.route(
    {
      method: 'delete',
      path: '/sessions/current',
      summary: 'Sign out, revoking the token that is sent',
      access: 'user',
    },
    async ({ caller, http }) => {
      await revokeTokens(context, caller.user.id, caller.kind, [caller.tokenId]);
      if (caller.usesCookie) writeCookie(http, config, 'session', '');
    },
  );
}
