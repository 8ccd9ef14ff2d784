import { sql } from 'kysely';
import * as z from 'zod';
import { healthSchema } from '../protocol/accounts.ts';
import type { Feature } from './feature.ts';

/** The routes that describe the server itself. */
export const about: Feature = {
  name: 'about',
  addRoutes(api, { db, config }) {
    api.route(
      {
        method: 'get',
        path: '/health',
        summary: 'Check that the server and its database answer',
        access: 'public',
        response: healthSchema,
      },
      async () => {
        await sql`select 1`.execute(db);
        return { status: 'ok' as const, version: DESKSHOP_VERSION, oidcProvider: config.oidc?.name ?? null };
      },
    );

    let document: object | undefined;
    api.route(
      {
        method: 'get',
        path: '/openapi.json',
        summary: 'Describe this API',
        access: 'public',
        response: z.unknown(),
      },
      async () => {
        document ??= (await import('./http/openapi.ts')).createOpenApiDocument(api.routes);
        return document;
      },
    );
  },
};
