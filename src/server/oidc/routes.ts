import * as z from 'zod';
import { DeskshopError } from '../../common/errors.ts';
import type { OidcErrorCode } from '../../protocol/accounts.ts';
import { API_PATH } from '../../protocol/limits.ts';
import { findInvitation } from '../accounts/invitations.ts';
import { createSecret, hashSecret } from '../accounts/secrets.ts';
import { getCookieSession, logFailedSignIn, startSession } from '../accounts/sessions.ts';
import type { OidcConfig } from '../config.ts';
import type { ServerContext } from '../context.ts';
import type { Api } from '../http/api.ts';
import { readCookie, writeCookie } from '../http/cookies.ts';
import { getBaseUrl } from '../http/origin.ts';
import type { HttpContext } from '../http/route.ts';
import { toName } from '../log/describe-error.ts';
import { logEvent, logFailure } from '../log/log.ts';
import { resolveIdentity } from './identities.ts';
import type { Provider } from './provider.ts';

const FLOW_LIFETIME_MS = 15 * 60_000;

const startQuerySchema = z.object({
  invitation: z.string().max(200).optional(),
  link: z.literal('1').optional(),
});

export function addOidcRoutes(api: Api, context: ServerContext): void {
  const { db, config, now } = context;
  const navigation = { method: 'get', access: 'public', status: 302 } as const;
  let provider: Provider | undefined;

  function requireSettings(): OidcConfig {
    if (config.oidc) return config.oidc;
    throw new DeskshopError('not_found', 'This server has no OpenID Connect provider. Sign in another way.');
  }

  /** Returns `undefined` if the provider fails. The reason is for the administrator, so it goes to the log. */
  async function askProvider<T>(ask: (provider: Provider) => Promise<T>): Promise<T | undefined> {
    try {
      provider ??= await (await import('./provider.ts')).discoverProvider(requireSettings());
      return await ask(provider);
    } catch (error) {
      logFailure('OpenID Connect failed', error, { reason: toName(Object(error).error) });
      return undefined;
    }
  }

  const getCallbackUrl = (http: HttpContext): string =>
    `${getBaseUrl(http.env.incoming, config)}${API_PATH}/oidc/callback`;

  function returnToDesktop(http: HttpContext, error?: OidcErrorCode): Response {
    const { pathname } = new URL(getBaseUrl(http.env.incoming, config));
    return http.redirect(`${pathname}#${error ? `sign-in-error=${error}` : 'signed-in'}`);
  }

  api.route(
    {
      ...navigation,
      path: '/oidc/start',
      summary: 'Send the browser to the OpenID Connect provider',
      query: startQuerySchema,
    },
    async ({ caller, query, http }) => {
      requireSettings();
      const session = getCookieSession(caller);
      if (query.link && !session) return returnToDesktop(http, 'oidc_failed');
      const invitation = query.invitation ? await findInvitation(db, query.invitation, now()) : undefined;
      if (query.invitation && !invitation) return returnToDesktop(http, 'invalid_invitation');
      const secret = createSecret();
      const url = await askProvider((each) => each.getAuthorizationUrl(secret, getCallbackUrl(http)));
      if (!url) return returnToDesktop(http, 'oidc_failed');

      await db.deleteFrom('oidc_flows').where('expires_at', '<=', now()).execute();
      await db
        .insertInto('oidc_flows')
        .values({
          hash: hashSecret(secret),
          purpose: query.link ? 'link' : 'signIn',
          invitation_id: invitation?.id,
          user_id: session?.userId,
          token_id: session?.tokenId,
          expires_at: now() + FLOW_LIFETIME_MS,
        })
        .execute();
      writeCookie(http, config, 'oidc', secret);
      return http.redirect(url);
    },
  );

  api.route(
    {
      ...navigation,
      path: '/oidc/callback',
      summary: 'Finish signing in, and send the browser back to the desktop',
      allowsCrossSiteNavigation: true,
    },
    async ({ http }) => {
      requireSettings();
      const secret = readCookie(http, config, 'oidc');
      if (!secret) return returnToDesktop(http, 'oidc_failed');
      writeCookie(http, config, 'oidc', '');
      const flow = await db
        .deleteFrom('oidc_flows')
        .where('hash', '=', hashSecret(secret))
        .where('expires_at', '>', now())
        .returningAll()
        .executeTakeFirst();
      const callbackUrl = new URL(getCallbackUrl(http) + new URL(http.req.url).search);
      const identity = flow && (await askProvider((each) => each.readIdentity(secret, callbackUrl)));
      if (!flow || !identity) return returnToDesktop(http, 'oidc_failed');

      const outcome = await resolveIdentity(context, identity, flow);
      if ('error' in outcome) {
        logFailedSignIn(config, http, outcome.error);
        return returnToDesktop(http, outcome.error);
      }
      if (outcome.addedRole) logEvent('user_added', { userId: outcome.userId, role: outcome.addedRole });
      if (flow.purpose === 'signIn') {
        const replaces =
          flow.user_id && flow.token_id ? { userId: flow.user_id, tokenId: flow.token_id } : undefined;
        await startSession(context, http, { userId: outcome.userId, replaces });
      }
      return returnToDesktop(http);
    },
  );
}
