import { DeskshopError, tryOrUndefined } from '../../common/errors.ts';
import { tryParseJson } from '../../common/json.ts';
import { randomId } from '../../common/random-id.ts';
import { toPlaceholder } from '../../forms/credential.ts';
import type { ExtensionOf } from '../../protocol/extension-definitions.ts';
import type { ServerContext } from '../context.ts';
import { createSecretFilter } from '../credentials/secret-filter.ts';
import { findExtension } from '../extensions/read.ts';
import { HIDDEN, readCredential } from '../extensions/secrets.ts';
import { sendOutbound } from '../outbound/send.ts';

interface IntegrationRequest {
  method: string;
  /** What follows the endpoint, with any query. */
  path: string;
  /** Text is sent as it is, and anything else as JSON. */
  body?: unknown;
  signal: AbortSignal;
}

interface IntegrationReply {
  /** It may be any status. */
  status: number;
  contentType: string;
  text: string;
}

export async function requireIntegration(
  context: ServerContext,
  userId: string,
  name: string,
): Promise<ExtensionOf<'integration'>> {
  const integration = await findExtension(context, userId, 'integration', name);
  if (!integration) throw new DeskshopError('not_found', `There is no integration "${name}".`);
  if (!integration.enabled) throw new DeskshopError('forbidden', `The integration "${name}" is disabled.`);
  return integration;
}

/** Appends a path to the endpoint, whose own query is kept. A whole address has to be on the endpoint's origin. */
function resolveUrl({ name, definition: { endpoint } }: ExtensionOf<'integration'>, path: string): URL {
  if (!endpoint)
    throw new DeskshopError('setup_required', `The integration "${name}" has no endpoint. Add one.`);
  const base = new URL(endpoint);
  const folder = base.origin + base.pathname.replace(/\/?$/, '/');
  const url = tryOrUndefined(() =>
    /^\/?(\?|$)/.test(path)
      ? new URL(path.replace(/^\//, ''), base)
      : new URL(path.replace(/^\/(?!\/)/, './'), folder),
  );
  if (url?.origin !== base.origin)
    throw new DeskshopError(
      'forbidden',
      `The integration "${name}" reaches only ${base.origin}. Give a path.`,
    );
  for (const [key, value] of base.searchParams) url.searchParams.set(key, value);
  return url;
}

/** Sends a request to an enabled integration, with its credential, which is then hidden in the reply. */
export async function requestIntegration(
  context: ServerContext,
  userId: string,
  name: string,
  { method, path, body, signal }: IntegrationRequest,
): Promise<IntegrationReply> {
  const integration = await requireIntegration(context, userId, name);
  const { credential, credential_header, credential_query } = integration.definition;
  const url = resolveUrl(integration, path);
  const headers: Record<string, string> = {};
  const secrets = new Map<string, string>();
  // It is new each time, so the caller cannot put the secret anywhere else in the request.
  const placeholder = toPlaceholder(randomId());
  if (credential) {
    secrets.set(placeholder, await readCredential(context, userId, credential, url.origin));
    if (credential_query) url.searchParams.set(credential_query, placeholder);
    else if (credential_header) headers[credential_header.toLowerCase()] = placeholder;
    else headers.authorization = `Bearer ${placeholder}`;
  }
  const text = typeof body === 'string' ? body : JSON.stringify(body);
  if (text !== undefined)
    headers['content-type'] =
      tryParseJson(text) === undefined ? 'text/plain; charset=utf-8' : 'application/json';
  // A redirect is reported rather than followed, because it could lead to another origin.
  const reply = await sendOutbound(
    context,
    {
      url: url.href,
      method: method.toUpperCase(),
      headers,
      body: text === undefined ? undefined : Buffer.from(text),
    },
    {
      secrets: createSecretFilter(secrets),
      redirect: 'manual',
      signal,
    },
  );
  const contentType = reply.headers['content-type'] ?? '';
  return { status: reply.status, contentType, text: reply.body.toString().replaceAll(placeholder, HIDDEN) };
}
