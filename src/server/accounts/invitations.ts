import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import { DAY_MS } from '../../common/time.ts';
import {
  acceptInvitationSchema,
  checkInvitationSchema,
  createInvitationSchema,
  type Invitation,
  invitationListSchema,
  newInvitationSchema,
  sessionSchema,
} from '../../protocol/accounts.ts';
import type { ServerContext } from '../context.ts';
import { type Database, type Tables, writeTransaction } from '../database/database.ts';
import { getSharedUrl } from '../http/addresses.ts';
import type { Api } from '../http/api.ts';
import { getBaseUrl } from '../http/origin.ts';
import type { HttpContext } from '../http/route.ts';
import { logEvent } from '../log/log.ts';
import { hashPassword } from './passwords.ts';
import { createSecret, hashSecret } from './secrets.ts';
import { getCookieSession, logFailedSignIn, startSession } from './sessions.ts';
import { insertUser } from './users.ts';

const LIFETIME_MS = 7 * DAY_MS;

type InvitationRow = Tables['invitations'];

export function findInvitation(db: Database, code: string, now: number): Promise<InvitationRow | undefined> {
  return db
    .selectFrom('invitations')
    .selectAll()
    .where('hash', '=', hashSecret(code))
    .where('expires_at', '>', now)
    .executeTakeFirst();
}

/** Uses an invitation up. Call it in the transaction that adds the user, so that a failure gives it back. */
export function takeInvitation(trx: Database, id: string, now: number): Promise<InvitationRow | undefined> {
  return trx
    .deleteFrom('invitations')
    .where('id', '=', id)
    .where('expires_at', '>', now)
    .returningAll()
    .executeTakeFirst();
}

function toInvitation({ id, role, created_at, expires_at }: InvitationRow): Invitation {
  return {
    id,
    role,
    createdAt: new Date(created_at).toISOString(),
    expiresAt: new Date(expires_at).toISOString(),
  };
}

function invalidInvitationError(): DeskshopError {
  return new DeskshopError(
    'unauthorized',
    'This invitation has been used, has expired or was cancelled. Ask an administrator for a new one.',
  );
}

export function addInvitationRoutes(api: Api, context: ServerContext): void {
  const { db, config, now } = context;
  const all = { path: '/invitations', access: 'admin' } as const;

  async function requireInvitation(code: string, http: HttpContext): Promise<InvitationRow> {
    const found = await findInvitation(db, code, now());
    if (found) return found;
    logFailedSignIn(config, http, 'invalid_invitation');
    throw invalidInvitationError();
  }

  api.route(
    { ...all, method: 'get', summary: 'List the open invitations', response: invitationListSchema },
    async () => {
      const open = db.selectFrom('invitations').selectAll().where('expires_at', '>', now());
      return { invitations: (await open.orderBy('created_at').orderBy('id').execute()).map(toInvitation) };
    },
  );

  api.route(
    {
      ...all,
      method: 'post',
      summary: 'Create an invitation link, which is shown only this once',
      body: createInvitationSchema,
      response: newInvitationSchema,
      status: 201,
    },
    async ({ caller, body, http }) => {
      const code = createSecret();
      const createdAt = now();
      const row: InvitationRow = {
        id: randomId(),
        hash: hashSecret(code),
        role: body.role,
        created_by: caller.user.id,
        created_at: createdAt,
        expires_at: createdAt + LIFETIME_MS,
      };
      await db.deleteFrom('invitations').where('expires_at', '<=', createdAt).execute();
      await db.insertInto('invitations').values(row).execute();
      const base = getSharedUrl(config) ?? getBaseUrl(http.env.incoming, config);
      return { ...toInvitation(row), url: `${base}#invite=${code}` };
    },
  );

  api.route(
    {
      method: 'delete',
      path: '/invitations/{invitationId}',
      summary: 'Cancel an invitation',
      access: 'admin',
    },
    async ({ params }) => {
      if (!(await takeInvitation(db, params.invitationId, now()))) {
        throw new DeskshopError('not_found', 'There is no such invitation. It may have been used already.');
      }
    },
  );

  api.route(
    {
      method: 'post',
      path: '/invitations/check',
      summary: 'Check that an invitation can be accepted, without using it',
      access: 'public',
      body: checkInvitationSchema,
    },
    async ({ body, http }) => {
      await requireInvitation(body.code, http);
    },
  );

  api.route(
    {
      method: 'post',
      path: '/invitations/accept',
      summary: 'Create an account with an invitation, and sign in',
      access: 'public',
      body: acceptInvitationSchema,
      response: sessionSchema,
    },
    async ({ body: { code, name, password, deviceName }, caller, http }) => {
      const found = await requireInvitation(code, http);
      const passwordHash = await hashPassword(password);
      const user = await writeTransaction(db, async (trx) => {
        const invitation = await takeInvitation(trx, found.id, now());
        if (!invitation) throw invalidInvitationError();
        return insertUser(trx, { name, role: invitation.role, passwordHash, now: now() });
      });
      logEvent('user_added', { userId: user.id, role: user.role, by: found.created_by });
      return startSession(context, http, { userId: user.id, deviceName, replaces: getCookieSession(caller) });
    },
  );
}
