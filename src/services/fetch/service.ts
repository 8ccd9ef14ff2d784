import { getGrantedOrigins, isOrigin } from '../../bundle/permissions.ts';
import { DeskshopError, type ErrorCode } from '../../common/errors.ts';
import { findPlaceholders } from '../../forms/credential.ts';
import type { FetchRequest, FetchResult, IconResult } from '../../protocol/fetch.ts';
import { toExpression } from '../../sandbox/bootstrap.ts';
import { createRequestQueue } from '../helpers/request-queue.ts';
import { getConnection } from '../helpers/server-connection.ts';
import type { ParsedArgs } from '../methods.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import { getBundleIdentity } from './bundle-identity.ts';
import { methods, type SendResult } from './contract.ts';
import script from './guest-fetch.ts?guest';
import { createPrivateOrigins } from './private-origins.ts';

type SendArgs = Omit<ParsedArgs<typeof methods.send>, 'id'>;

const SERVER_PROBLEMS: Partial<Record<ErrorCode, string>> = {
  server_unreachable: 'Your Deskshop server cannot be reached.',
  unauthorized: 'Your session has expired. Sign in again under Settings.',
};

export default function createFetchService(host: ServiceHost): Service<typeof methods> {
  const enqueue = createRequestQueue();
  const underWay = new WeakMap<Caller, Map<number, AbortController>>();

  async function send(caller: Caller, args: SendArgs, signal: AbortSignal): Promise<SendResult> {
    const usesCredential =
      findPlaceholders(
        args.url,
        args.headers.map(([, value]) => value),
      ).length > 0;
    const connection = await getConnection(host);
    if (!connection && usesCredential)
      throw new DeskshopError(
        'credential_unavailable',
        'A credential stays on your server. Sign in to use it.',
      );
    if (!connection) return { likelyFailure: describeMixedContent(new URL(args.url)) };

    let result: FetchResult;
    try {
      result = await enqueue(caller.slug, signal, () =>
        connection.request('POST', '/fetch', describeRequest(caller, args), signal),
      );
    } catch (error) {
      const serverProblem = error instanceof DeskshopError && SERVER_PROBLEMS[error.code];
      if (!serverProblem) throw error;
      // The server may have sent a write before it went away, so only a read is tried again from the browser.
      if (!usesCredential && /^(GET|HEAD)$/.test(args.method))
        return { likelyFailure: { code: 'server_unreachable', message: serverProblem } };
      throw new DeskshopError('server_unreachable', serverProblem);
    }
    if (result.ok) return { reply: result.reply };
    const { code, message, origin } = result.error;
    if (origin && isOrigin(origin)) {
      if (code === 'private_address') host.getService(createPrivateOrigins).offer(caller, origin);
      else caller.offer(`network:${origin}`);
    }
    throw new DeskshopError(code as ErrorCode, message);
  }

  function describeRequest({ slug, startGrants }: Caller, args: SendArgs): FetchRequest {
    const record = host.runnable.peek().find(({ manifest }) => manifest.slug === slug);
    return {
      ...args,
      bundle: record && getBundleIdentity(record),
      grantedOrigins: getGrantedOrigins(record?.grants ?? startGrants),
    };
  }

  return {
    methods,
    handlers: {
      getScript: () => toExpression(script),
      async send(caller, { id, ...args }) {
        requireOrigin(caller, new URL(args.url));
        const controllers = underWay.get(caller) ?? new Map<number, AbortController>();
        const controller = new AbortController();
        underWay.set(caller, controllers.set(id, controller));
        caller.signal.addEventListener('abort', () => controller.abort(), { signal: controller.signal });
        try {
          return await send(caller, args, controller.signal);
        } finally {
          controllers.delete(id);
          controller.abort();
        }
      },
      abort: (caller, { id }) => underWay.get(caller)?.get(id)?.abort(),
      async getIcon(caller, { url }) {
        const connection = await getConnection(host);
        if (!connection)
          throw new DeskshopError('not_available', "A site's icon needs a Deskshop server. Sign in to one.");
        // The rest of the URL stays here, so a bundle can tell a site no more than a name look-up would.
        const { origin } = new URL(url);
        if (!isOrigin(origin)) return null;
        const { dataUrl } = await enqueue(caller.slug, caller.signal, () =>
          connection.request<IconResult>('POST', '/fetch/icon', { origin }),
        );
        return dataUrl;
      },
    },
  };
}

/** A browser refuses plain http on an https page, except to its own machine. */
function describeMixedContent({ protocol, hostname, host }: URL): SendResult['likelyFailure'] {
  const isLoopback = /^((.*\.)?localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
  if (protocol !== 'http:' || location.protocol !== 'https:' || isLoopback) return undefined;
  const message = `A browser may not read ${host} over plain http from this page. Use https, or sign in to a Deskshop server.`;
  return { code: 'not_available', message };
}

function requireOrigin(caller: Caller, { origin, host }: URL): void {
  if (!isOrigin(origin)) throw new DeskshopError('invalid_arguments', `"${host}" is not a valid host name.`);
  if (caller.has(`network:${origin}`)) return;
  caller.offer(`network:${origin}`);
  const fix = caller.manifest.type === 'widget' ? ' Press the shield above the card to allow it.' : '';
  throw new DeskshopError('permission_denied', `Connecting to ${host} is not allowed yet.${fix}`);
}
