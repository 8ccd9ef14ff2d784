// Both proxies need a token, and the API's headers keep their replies from running with the desktop's origin.
import * as z from 'zod';
import { MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { ServerContext } from '../context.ts';
import type { Api } from '../http/api.ts';
import { apiError } from '../http/errors.ts';
import { sendOutbound } from '../outbound/send.ts';
import { ALLOWLIST_PATH, readAllowlist } from './allowlist.ts';
import { requireDevServer } from './dev-servers.ts';
import { requireApp } from './read.ts';

const DEV_TIMEOUT_MS = 10_000;
const MAX_REDIRECTS = 5;
const DEV_METHODS = ['get', 'post', 'put', 'patch', 'delete'] as const;

/** Nothing else of a reply is passed on, so it cannot set a cookie or loosen the policy. */
function relay(status: number, type: string | null | undefined, body: ArrayBuffer | Buffer): Response {
  const content = [204, 205, 304].includes(status) ? null : new Uint8Array(body);
  return new Response(content, { status, headers: { 'Content-Type': type ?? 'application/octet-stream' } });
}

export function addDevProxyRoutes(api: Api, context: ServerContext): void {
  for (const method of DEV_METHODS) {
    api.route(
      {
        method,
        path: '/apps/{appName}/dev/{devPath}',
        endsWithPath: true,
        summary: "Pass a request on to an app's dev server",
        access: 'user',
        rawBody: method === 'get' ? undefined : '*/*',
        maxBodyBytes: 8 * MIB,
        rawResponse: '*/*',
      },
      async (request) => {
        const origin = requireDevServer(context, await requireApp(context, request));
        const { req } = request.http;
        const { pathname, search } = new URL(req.url);
        const path = pathname.replace(/^.*?\/apps\/[^/]+\/dev\/?/, '/');
        const headers = ['accept', 'content-type'].flatMap((name): [string, string][] => {
          const value = req.header(name);
          return value ? [[name, value]] : [];
        });
        const body = method === 'get' ? undefined : new Uint8Array(await request.readBody());
        try {
          const signal = AbortSignal.timeout(DEV_TIMEOUT_MS);
          const reply = await fetch(origin + path + search, {
            method: method.toUpperCase(),
            headers,
            body,
            redirect: 'manual',
            signal,
          });
          return relay(reply.status, reply.headers.get('content-type'), await reply.arrayBuffer());
        } catch {
          const message = 'The dev server gave no answer. Check its status, and restart it.';
          throw apiError('request_failed', 'Dev server proxy failed', message, { status: 502 });
        }
      },
    );
  }
}

function assertListed(url: URL, allowlist: string[]): void {
  if (url.protocol !== 'https:')
    throw new DeskshopError('forbidden', 'The proxy reaches only https addresses.');
  if (allowlist.includes(url.origin)) return;
  const shortText = `Origin not in allowlist. Add ${url.origin} to ${ALLOWLIST_PATH}`;
  throw apiError('forbidden', shortText, `${shortText}, among the account's files.`);
}

export function addCorsProxyRoute(api: Api, context: ServerContext): void {
  api.route(
    {
      method: 'get',
      path: '/apps/{appName}/proxy',
      summary: 'Read an https address whose origin is on the allowlist',
      access: 'user',
      query: z.object({ url: z.url({ error: 'url query param required' }).max(8000) }),
      rawResponse: '*/*',
    },
    async (request) => {
      await requireApp(context, request);
      const allowlist = await readAllowlist(context, request.caller.user.id);
      const headers = { accept: request.http.req.header('accept') ?? '*/*' };
      let url = new URL(request.query.url);
      // Each redirect has to be on the list too.
      for (let redirects = 0; ; redirects++) {
        assertListed(url, allowlist);
        const reply = await sendOutbound(
          context,
          { url: url.href, method: 'GET', headers },
          { redirect: 'manual' },
        ).catch(toGatewayError);
        const { location = '' } = reply.headers;
        const isRedirect =
          reply.status >= 300 && reply.status < 400 && location && URL.canParse(location, url.href);
        if (!isRedirect || redirects === MAX_REDIRECTS)
          return relay(reply.status, reply.headers['content-type'], reply.body);
        url = new URL(location, url);
      }
    },
  );
}

function toGatewayError(error: unknown): never {
  if (!(error instanceof DeskshopError)) throw error;
  const isRefused = error.code === 'private_address' || error.code === 'forbidden_address';
  throw apiError(error.code, error.message, error.message, { status: isRefused ? 403 : 502 });
}
