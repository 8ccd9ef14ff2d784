import type { IncomingMessage } from 'node:http';
import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import type * as z from 'zod';
import type { Caller } from '../accounts/tokens.ts';

/**
 * Who may call a route. `user` and `admin` need the scope `all`. `data` also admits tokens with that scope, and
 * `data:read` admits every token.
 */
export type Access = 'public' | 'user' | 'admin' | 'data' | 'data:read';

export type HttpContext = Context<{ Bindings: HttpBindings }>;

/** The one declaration from which a route is checked, validated and documented. */
export interface Route {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  /** What follows `/api/v1`, with parameters in braces: `/devices/{deviceId}`. */
  path: string;
  /** Lets the last parameter have slashes, or be empty. The handler reads it from the URL. */
  endsWithPath?: boolean;
  summary: string;
  access: Access;
  query?: z.ZodObject;
  /** The schema of a JSON body. */
  body?: z.ZodType;
  /** The documented media type of a body that the handler reads itself, with `readBody`. */
  rawBody?: string;
  /** The default is the limit `bodyBytes`. */
  maxBodyBytes?: number;
  /** The schema of a JSON reply. */
  response?: z.ZodType;
  /** The documented media type of a reply that the handler returns as a `Response`. */
  rawResponse?: string;
  /** Sends that reply as it is produced. Any other is read whole, and counts against `accountTransferBytes`. */
  streamsReply?: boolean;
  /** True if it is safe to call again, so a large reply may be replaced with 429. The default is true for a `GET`. */
  isRepeatable?: boolean;
  /** The default is 200, or 204 for a route that declares no reply. */
  status?: 101 | 200 | 201 | 202 | 204 | 302;
  /** Lets another site send the browser's tab here. The session cookie is then ignored. */
  allowsCrossSiteNavigation?: boolean;
  /** Takes the token from `?token=` too, because a browser's WebSocket cannot send a header. */
  acceptsQueryToken?: boolean;
  /**
   * Recognises a probe or a scraper, which needs no account, has no rate limit and may use any host name. The handler
   * then has no `caller`.
   */
  isMonitor?(request: IncomingMessage): boolean;
  /** Gives an error's `ErrorDetails`, which scripts for Daemion compare. */
  hasShortErrors?: boolean;
}

type PathParameter<Path> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Name | PathParameter<Rest>
  : never;

export interface RouteRequest<R extends Partial<Route>> {
  caller: R['access'] extends 'public' ? Caller | undefined : Caller;
  params: Record<PathParameter<R['path']>, string>;
  query: R['query'] extends z.ZodType ? z.output<R['query']> : undefined;
  body: R['body'] extends z.ZodType ? z.output<R['body']> : undefined;
  /** Reads the body of a route with `rawBody`, up to its limit. */
  readBody(): Promise<Buffer>;
  http: HttpContext;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a handler with no reply has no return statement
type Reply<R extends Route> = Response | (R['response'] extends z.ZodType ? z.output<R['response']> : void);

export type RouteHandler<R extends Route> = (request: RouteRequest<R>) => Reply<R> | Promise<Reply<R>>;

export function getStatus(route: Route): NonNullable<Route['status']> {
  return route.status ?? (route.response || route.rawResponse ? 200 : 204);
}

export function isRepeatable(route: Route): boolean {
  return route.isRepeatable ?? route.method === 'get';
}
