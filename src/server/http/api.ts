import { type HttpBindings, upgradeWebSocket } from '@hono/node-server';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { Hono } from 'hono';
import type { WebSocket } from 'ws';
import { DeskshopError } from '../../common/errors.ts';
import { API_PATH } from '../../protocol/limits.ts';
import type { Caller } from '../accounts/tokens.ts';
import type { ServerContext } from '../context.ts';
import { logEvent } from '../log/log.ts';
import { createRequestRecorder, getCounters } from '../metrics/counters.ts';
import { assertDeclaredLength, assertJsonType, parseJson, readBody, validate } from './body.ts';
import { apiError, replyWithError } from './errors.ts';
import { createGuard } from './guard.ts';
import { assertSameOrigin } from './origin.ts';
import {
  type Access,
  type HttpContext,
  isRepeatable,
  type Route,
  type RouteHandler,
  type RouteRequest,
} from './route.ts';
import { createSocketTracker } from './sockets.ts';
import { createTransferLimiter } from './transfers.ts';

type SocketRoute = Pick<Route, 'path' | 'summary' | 'query' | 'acceptsQueryToken' | 'hasShortErrors'> & {
  access: Exclude<Access, 'public'>;
  /** The documented schema of each message that the server sends. */
  messages?: Route['response'];
};
type SocketListener = (socket: WebSocket) => void;

/** The only way to add to the API, so that nothing in it goes unchecked or undocumented. */
export interface Api {
  /** The handler returns the JSON reply, nothing, or a `Response`. It refuses by throwing a `DeskshopError`. */
  route<const R extends Route>(route: R, handler: RouteHandler<R>): void;
  /**
   * `accept` runs before the upgrade, and may throw to refuse it. It returns what to call with the open socket.
   * The server limits each account's sockets, and closes one when its token is revoked or the server stops.
   */
  socket<const R extends SocketRoute>(
    route: R,
    accept: (request: RouteRequest<R>) => SocketListener | Promise<SocketListener>,
  ): void;
  routes: readonly Route[];
}

/** Returns the API for the routes that follow Daemion's, all of which have its short errors. */
export function withShortErrors(api: Api): Api {
  return {
    routes: api.routes,
    route: (route, handler) => api.route<typeof route>({ ...route, hasShortErrors: true }, handler),
    socket: (route, accept) => api.socket<typeof route>({ ...route, hasShortErrors: true }, accept),
  };
}

export function createApi(context: ServerContext): { api: Api; app: Hono<{ Bindings: HttpBindings }> } {
  const { limits } = context.config;
  const app = new Hono<{ Bindings: HttpBindings }>();
  const guard = createGuard(context);
  const sockets = createSocketTracker(context);
  const reserve = createTransferLimiter(limits);
  const counters = getCounters(context);
  const routes: Route[] = [];

  async function readRequest(http: HttpContext, route: Route, caller: Caller | undefined): Promise<unknown> {
    const { incoming } = http.env;
    if (incoming.headers.upgrade?.toLowerCase() === 'websocket' && route.status !== 101) {
      throw new DeskshopError('invalid_arguments', 'This route is not a WebSocket. Send a plain request.');
    }
    // SQLite would cut the text there, and PostgreSQL would refuse it.
    if (incoming.url?.includes('%00')) {
      throw new DeskshopError('invalid_arguments', 'The URL has a NUL character. Remove it.');
    }
    const maxBytes = route.maxBodyBytes ?? limits.bodyBytes;
    assertDeclaredLength(incoming, maxBytes);
    async function readOwnBody(): Promise<Buffer> {
      const { 'transfer-encoding': encoding, 'content-length': length = 0 } = incoming.headers;
      reserve(http.env, caller, encoding ? maxBytes : Number(length));
      return readBody(incoming, maxBytes);
    }
    const query = route.query && validate(route.query, http.req.query(), 'query');
    let body: unknown;
    if (route.body) {
      assertJsonType(incoming);
      const bytes = await readOwnBody();
      if (route.hasShortErrors && bytes.length === 0 && !route.body.safeParse({}).success)
        throw apiError('invalid_arguments', 'Request body required', 'This route needs a JSON body.');
      const json = bytes.length > 0 ? parseJson(bytes, limits.jsonDepth, limits.jsonItems) : {};
      body = validate(route.body, json, 'body');
    }
    return {
      caller,
      params: http.req.param(),
      query,
      body,
      readBody: readOwnBody,
      http,
    };
  }

  function add<R extends Partial<Route>>(
    route: Route,
    reply: (request: RouteRequest<R>) => Promise<Response>,
  ): void {
    routes.push(route);
    const pattern = route.endsWithPath ? route.path.replace(/\{\w+\}$/, '*') : route.path;
    const path = `/${API_PATH}${pattern.replace(/\{(\w+)\}/g, ':$1')}`;
    const method = route.method.toUpperCase();
    const record = createRequestRecorder(counters, method, route.path);
    const isAdminChange = route.access === 'admin' && method !== 'GET';
    app.on(method, path, async (http) => {
      const startedAt = performance.now();
      let caller: Caller | undefined;
      try {
        if (route.isMonitor?.(http.env.incoming)) assertSameOrigin(http.env.incoming, context.config);
        else caller = await guard(http, route);
        const response = await reply((await readRequest(http, route, caller)) as RouteRequest<R>);
        if (isAdminChange) logEvent('admin_change', { method, route: route.path, by: caller?.user.id });
        const status = response === RESPONSE_ALREADY_SENT ? http.env.outgoing.statusCode : response.status;
        record(route.status === 101 ? 101 : status, startedAt, caller?.user.id);
        return response;
      } catch (error) {
        const response = replyWithError(error, http, route.hasShortErrors, route.path);
        record(response.status, startedAt, caller?.user.id);
        return response;
      }
    });
  }

  /** It writes to Node's response, because making a web `Response` takes as long as a simple request does. */
  function sendJson({ env }: HttpContext, caller: Caller | undefined, route: Route, value: unknown): void {
    const status = route.status === 201 || route.status === 202 ? route.status : 200;
    const text = JSON.stringify(value);
    const length = Buffer.byteLength(text);
    reserve(env, caller, length, !isRepeatable(route));
    env.outgoing
      .writeHead(status, { 'Content-Type': 'application/json', 'Content-Length': length })
      .end(text);
  }

  async function sendWhole(
    { env }: HttpContext,
    caller: Caller | undefined,
    route: Route,
    reply: Response,
  ): Promise<void> {
    const bytes = new Uint8Array(await reply.arrayBuffer());
    reserve(env, caller, bytes.length, !isRepeatable(route));
    env.outgoing.statusCode = reply.status;
    env.outgoing.setHeaders(reply.headers).end(bytes);
  }

  const api: Api = {
    routes,
    route(route, handler) {
      add<typeof route>(route, async (request) => {
        const { http, caller } = request;
        const result: unknown = await handler(request);
        if (result instanceof Response) {
          if (route.streamsReply) return http.newResponse(result.body, result);
          await sendWhole(http, caller, route, result);
        } else if (result === undefined) http.env.outgoing.writeHead(204).end();
        else sendJson(http, caller, route, result);
        return RESPONSE_ALREADY_SENT;
      });
    },
    socket(route, accept) {
      add<typeof route>(
        { ...route, method: 'get', status: 101, response: route.messages },
        async (request) => {
          const { http, caller } = request as RouteRequest<SocketRoute>;
          const onOpen = await accept(request);
          if (http.req.header('upgrade')?.toLowerCase() !== 'websocket') {
            throw new DeskshopError('invalid_arguments', 'This route is a WebSocket. Open it as one.');
          }
          sockets.assertRoom(caller);
          return upgradeWebSocket(http, {
            onOpen(_event, { raw }) {
              const socket = raw as WebSocket;
              if (sockets.add(socket, caller)) onOpen(socket);
            },
          });
        },
      );
    },
  };

  const recordUnknown = createRequestRecorder(counters, 'any', 'unknown');
  app.onError((error, http) => {
    const response = replyWithError(error, http, true);
    recordUnknown(response.status, performance.now());
    return response;
  });
  app.notFound(async (http) => {
    await guard(http, { access: 'public' });
    const hint = `/${API_PATH}/openapi.json lists the routes.`;
    const methods = [...new Set(routes.map(({ method }) => method.toUpperCase()))];
    const allowed = methods.filter((method) => app.router.match(method, http.req.path)[0].length > 0);
    if (allowed.length === 0) throw apiError('not_found', 'not found', `There is no such route. ${hint}`);
    http.header('Allow', allowed.join(', '));
    throw apiError(
      'invalid_arguments',
      'method not allowed',
      `This route takes ${allowed.join(', ')}. ${hint}`,
      {
        status: 405,
      },
    );
  });
  return { api, app };
}
