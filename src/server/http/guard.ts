import { DeskshopError } from '../../common/errors.ts';
import { type Caller, findCaller } from '../accounts/tokens.ts';
import { isAdministrator } from '../accounts/users.ts';
import type { ServerContext } from '../context.ts';
import { getClientAddress } from './addresses.ts';
import { readCookie, writeCookie } from './cookies.ts';
import { apiError } from './errors.ts';
import {
  assertKnownHost,
  assertOriginIsStated,
  assertSameOrigin,
  assertTopLevelNavigation,
} from './origin.ts';
import { createRateLimiter } from './rate-limit.ts';
import type { Access, HttpContext, Route } from './route.ts';

type Guard = (
  http: HttpContext,
  route: Pick<Route, 'access' | 'allowsCrossSiteNavigation' | 'acceptsQueryToken'>,
) => Promise<Caller | undefined>;

/** Returns the check that every request passes before its body is read. It finds out who is calling. */
export function createGuard(context: ServerContext): Guard {
  const { config } = context;
  const { accountRequests, addressRequests } = config.limits;
  const perAccount = createRateLimiter(accountRequests, 60, 'This account has sent too many requests.');
  const perAddress = createRateLimiter(addressRequests, 60, 'This address has sent too many requests.');

  async function authenticate(http: HttpContext, acceptsQueryToken?: boolean): Promise<Caller | undefined> {
    const authorization = http.req.header('authorization') ?? '';
    // Any other scheme is meant for a proxy in front of the server.
    const bearer =
      authorization.match(/^Bearer\s+(.*)$/i)?.[1] ??
      (acceptsQueryToken ? http.req.query('token') : undefined);
    if (bearer !== undefined) return (await findCaller(context, bearer))?.caller;
    const cookie = readCookie(http, config, 'session');
    if (!cookie) return undefined;
    assertOriginIsStated(http.env.incoming);
    const found = await findCaller(context, cookie);
    if (found?.wasRenewed) writeCookie(http, config, 'session', cookie);
    return found && { usesCookie: true, ...found.caller };
  }

  return async (http, { access, allowsCrossSiteNavigation, acceptsQueryToken }) => {
    const { incoming } = http.env;
    assertKnownHost(incoming, config);
    if (allowsCrossSiteNavigation) assertTopLevelNavigation(incoming);
    else assertSameOrigin(incoming, config);
    const caller = allowsCrossSiteNavigation ? undefined : await authenticate(http, acceptsQueryToken);
    if (caller) await perAccount.consume(caller.user.id);
    else await perAddress.consume(getClientAddress(incoming, config.proxyCount));
    assertAccess(caller, access);
    return caller;
  };
}

function assertAccess(caller: Caller | undefined, access: Access): void {
  if (access === 'public') return;
  if (!caller) {
    throw apiError(
      'unauthorized',
      'unauthorized',
      'You are not signed in, or your token was revoked. Sign in, or send "Authorization: Bearer <token>".',
    );
  }
  if (caller.scope !== 'all' && caller.scope !== access && access !== 'data:read') {
    throw new DeskshopError(
      'forbidden',
      `This token's scope is "${caller.scope}", which does not allow this. Create one with a wider scope.`,
    );
  }
  if (access === 'admin' && !isAdministrator(caller.user)) {
    throw new DeskshopError('forbidden', 'Only an administrator may do this. Ask one.');
  }
}
