import { DeskshopError } from '../../common/errors.ts';
import { findPlaceholders, PLACEHOLDERS } from '../../forms/credential.ts';
import type { FetchReply, FetchRequest } from '../../protocol/fetch.ts';
import type { ServerContext } from '../context.ts';
import { readSecret } from '../credentials/credentials.ts';
import { createSecretFilter } from '../credentials/secret-filter.ts';
import { assertOriginAllowed } from '../outbound/allowed-origins.ts';
import type { SecretFilter, Send } from '../outbound/client.ts';
import { originError } from '../outbound/errors.ts';
import { toHeaderMap } from '../outbound/headers.ts';
import type { OutboundRequest } from '../outbound/redirects.ts';
import { expireCachedUrl, openCacheSlot } from './cache-store.ts';
import { type Answer, getThroughCache } from './cached-get.ts';
import type { RequestPool } from './request-pool.ts';

export interface FetchContext extends ServerContext {
  send: Send;
  pool: RequestPool;
}

const MAX_CREDENTIALS_PER_REQUEST = 4;

/** Sends a bundle's request for one account, with its credentials, and through its cache. */
export async function relayRequest(
  context: FetchContext,
  userId: string,
  asked: FetchRequest,
  signal: AbortSignal,
): Promise<FetchReply> {
  const { send, pool, now } = context;
  const request = toOutboundRequest(context, asked);
  const { url, method, headers } = request;
  const { origin, host } = new URL(url);
  // This comes before the cache, so that a bundle cannot read what was fetched with another's credential.
  const secrets = await loadSecrets(context, userId, asked, request);

  async function assertPrivateAllowed(target: string): Promise<void> {
    if (target !== origin && !asked.grantedOrigins.includes(target))
      throw originError('permission_denied', target, `${host} redirects to ${target}, which is not granted.`);
    await assertOriginAllowed(context, target);
  }
  const options = { assertPrivateAllowed, secrets, redirect: asked.redirect };

  const isConditional = Object.keys(headers).some((name) => /^(if-|range$)/.test(name));
  if (method !== 'GET' || asked.cache === 'no-store' || isConditional) {
    const reply = await pool.run(userId, () => send(request, { ...options, signal }));
    if (!['GET', 'HEAD', 'OPTIONS'].includes(method)) {
      pool.invalidate(userId, url);
      await expireCachedUrl(context, userId, url);
    }
    return toFetchReply({ reply, fetchedAt: now() });
  }

  const variant = JSON.stringify([Object.entries(headers).sort(), asked.redirect]);
  // A shared request has no signal, because it may outlive the device that started it.
  const answer = await pool.share(
    { userId, url, variant: `${variant} ${asked.cache} ${asked.bundle?.slug}` },
    (isOutdated) =>
      getThroughCache({
        slot: openCacheSlot(context, userId, url, variant),
        mode: asked.cache,
        host,
        now,
        isOutdated,
        send: (validators) => send(request, { ...options, validators }),
      }),
  );
  // A stored reply may be older than the withdrawal of an approval, or come from a bundle with other grants.
  for (const target of answer.reply.privateOrigins) await assertPrivateAllowed(target);
  return toFetchReply(answer);
}

function toOutboundRequest({ config }: ServerContext, asked: FetchRequest): OutboundRequest {
  const url = Object.assign(new URL(asked.url), { hash: '' });
  const body = asked.body ? Buffer.from(asked.body, 'base64') : undefined;
  if (body && (asked.method === 'GET' || asked.method === 'HEAD'))
    throw new DeskshopError('invalid_arguments', `A ${asked.method} request cannot have a body.`);
  if (body && body.length > config.limits.fetchRequestBytes)
    throw new DeskshopError(
      'too_large',
      `A request's body may be ${config.limits.fetchRequestBytes} bytes at most.`,
    );
  if (
    asked.headers.some(
      ([name, value]) => !/^[\w!#$%&'*+.^`|~-]+$/.test(name) || /[^\t -~\x80-\xff]/.test(value),
    )
  )
    throw new DeskshopError(
      'invalid_arguments',
      `The request to ${url.host} has a header that is not valid.`,
    );
  return { url: url.href, method: asked.method, headers: toHeaderMap(asked.headers), body };
}

async function loadSecrets(
  context: ServerContext,
  userId: string,
  { bundle }: FetchRequest,
  { url, headers, body }: OutboundRequest,
): Promise<SecretFilter | undefined> {
  const { origin } = new URL(url);
  const placeholders = findPlaceholders(url, Object.values(headers));
  // A service stores or publishes what a body holds, so a bundle could read the secret back from there.
  if (body?.toString('latin1').match(PLACEHOLDERS)) {
    const message = 'A credential can be sent in a header or in the address, but not in the body.';
    throw new DeskshopError('credential_unavailable', message);
  }
  if (placeholders.length === 0) return undefined;
  if (placeholders.length > MAX_CREDENTIALS_PER_REQUEST)
    throw new DeskshopError(
      'invalid_arguments',
      `A request may use ${MAX_CREDENTIALS_PER_REQUEST} credentials.`,
    );
  const secrets = new Map<string, string>();
  for (const placeholder of placeholders)
    secrets.set(placeholder, await readSecret(context, placeholder, { userId, bundle, origin }));
  return createSecretFilter(secrets);
}

function toFetchReply({ reply, fetchedAt, staleReason }: Answer): FetchReply {
  const { url, redirected, status, statusText, body, durationMs } = reply;
  const headers = Object.entries({
    'content-length': String(body.length),
    ...reply.headers,
    'deskshop-fetched-at': String(fetchedAt),
    'deskshop-duration': String(durationMs),
    ...(staleReason && { 'deskshop-stale': staleReason }),
  });
  return { url, redirected, status, statusText, headers, body: body.toString('base64') };
}
