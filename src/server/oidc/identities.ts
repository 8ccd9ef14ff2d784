import type { OidcErrorCode, Role } from '../../protocol/accounts.ts';
import { takeInvitation } from '../accounts/invitations.ts';
import { hasToken } from '../accounts/tokens.ts';
import { findUserByName, insertUser } from '../accounts/users.ts';
import type { ServerContext } from '../context.ts';
import { type Database, type Tables, takeLock, writeTransaction } from '../database/database.ts';

export interface Identity {
  issuer: string;
  subject: string;
  /** Only a suggestion for a new account. */
  name: string;
}

type Outcome = { userId: string; addedRole?: Role } | { error: OidcErrorCode };

/** An identity at a provider that the server no longer uses does not count. */
export async function hasIdentity({ db, config }: ServerContext, userId: string): Promise<boolean> {
  if (!config.oidc) return false;
  const row = await db
    .selectFrom('oidc_identities')
    .select('issuer')
    .where('user_id', '=', userId)
    .executeTakeFirst();
  return row?.issuer.replace(/\/$/, '') === config.oidc.issuer.replace(/\/$/, '');
}

/** Finds, links or creates the account of someone whom the provider has vouched for. */
export function resolveIdentity(
  { db, config, now }: ServerContext,
  { issuer, subject, name }: Identity,
  flow: Tables['oidc_flows'],
): Promise<Outcome> {
  return writeTransaction(db, async (trx): Promise<Outcome> => {
    await takeLock(trx, 'identities');
    const known = await trx
      .selectFrom('oidc_identities')
      .select('user_id')
      .where('issuer', '=', issuer)
      .where('subject', '=', subject)
      .executeTakeFirst();

    async function link(userId: string): Promise<Outcome> {
      await trx.deleteFrom('oidc_identities').where('user_id', '=', userId).execute();
      await trx.insertInto('oidc_identities').values({ issuer, subject, user_id: userId }).execute();
      return { userId };
    }

    if (flow.purpose === 'link') {
      if (!flow.user_id || !flow.token_id || !(await hasToken(trx, flow.token_id)))
        return { error: 'oidc_failed' };
      return known && known.user_id !== flow.user_id ? { error: 'already_linked' } : link(flow.user_id);
    }
    if (known) return { userId: known.user_id };

    const invitation = flow.invitation_id ? await takeInvitation(trx, flow.invitation_id, now()) : undefined;
    if (flow.invitation_id && !invitation) return { error: 'invalid_invitation' };
    if (!invitation && !config.oidc?.allowSignUp) return { error: 'no_account' };
    const role = invitation?.role ?? 'member';
    const user = await insertUser(trx, {
      name: await findFreeName(trx, name),
      role,
      passwordHash: null,
      now: now(),
    });
    return { ...(await link(user.id)), addedRole: role };
  });
}

async function findFreeName(db: Database, suggestion: string): Promise<string> {
  const base =
    suggestion
      .slice(0, 56)
      .replace(/[\p{Cc}\p{Cs}]/gu, '')
      .trim() || 'user';
  for (let number = 1; ; number++) {
    const name = number === 1 ? base : `${base} ${number}`;
    if (!(await findUserByName(db, name))) return name;
  }
}
