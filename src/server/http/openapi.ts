import { OpenAPIHono, type RouteConfig } from '@hono/zod-openapi';
import * as z from 'zod';
import { errorSchema } from '../../protocol/accounts.ts';
import { API_PATH } from '../../protocol/limits.ts';
import { type Access, getStatus, type Route } from './route.ts';

const ACCESS_TEXT: Record<Access, string> = {
  public: 'Needs no token.',
  user: 'Needs a session, or a token with the scope `all`.',
  admin: "Needs an administrator's session, or their token with the scope `all`.",
  data: 'Needs a session, or a token with the scope `all` or `data`.',
  'data:read': 'Needs a session, or a token with any scope.',
};

export function createOpenApiDocument(routes: readonly Route[]): object {
  const app = new OpenAPIHono();
  app.openAPIRegistry.registerComponent('securitySchemes', 'token', { type: 'http', scheme: 'bearer' });
  for (const route of routes) app.openAPIRegistry.registerPath(describeRoute(route));
  return app.getOpenAPI31Document({
    openapi: '3.1.0',
    info: { title: 'Deskshop', version: DESKSHOP_VERSION },
    servers: [{ url: `/${API_PATH}` }],
  });
}

function describeRoute(route: Route): RouteConfig {
  const { method, path, summary, access, query } = route;
  const names = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => name);
  const body = describeContent(route.body, route.rawBody);
  return {
    method,
    path,
    summary,
    description: ACCESS_TEXT[access],
    'x-access': access,
    security: access === 'public' ? [] : [{ token: [] }],
    request: {
      params: z.object(Object.fromEntries(names.map((name) => [name, z.string()]))),
      query,
      body: body && { required: true, content: body },
    },
    responses: {
      [getStatus(route)]: {
        description: route.status === 101 ? 'A WebSocket. The schema is that of each message.' : 'Success',
        content: describeContent(route.response, route.rawResponse),
      },
      default: { description: 'A refusal or a failure', content: describeContent(errorSchema) },
    },
  };
}

function describeContent(
  schema?: z.ZodType,
  rawType?: string,
): Record<string, { schema: z.ZodType }> | undefined {
  if (schema) return { 'application/json': { schema } };
  return rawType ? { [rawType]: { schema: z.unknown() } } : undefined;
}
