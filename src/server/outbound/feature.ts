import { allowedOriginsSchema, originBodySchema } from '../../protocol/fetch.ts';
import type { Feature } from '../feature.ts';
import { announceToAll } from '../threads/announce.ts';
import { allowOrigin, listAllowedOrigins, removeOrigin, requestOrigin } from './allowed-origins.ts';
import { MIGRATIONS } from './tables.ts';

/** Lets administrators choose which private origins the server may reach. */
export const outbound: Feature = {
  name: 'outbound',
  migrations: MIGRATIONS,
  addRoutes(api, context) {
    const all = { path: '/allowed-origins', access: 'admin' } as const;
    api.route(
      {
        ...all,
        method: 'get',
        summary: 'List the private origins that the server may reach, and those that members ask for',
        response: allowedOriginsSchema,
      },
      () => listAllowedOrigins(context),
    );
    api.route(
      {
        ...all,
        method: 'post',
        summary: 'Let the server reach a private origin, for every account',
        body: originBodySchema,
      },
      async ({ body }) => {
        await allowOrigin(context, body.origin);
        announceToAll(context, { type: 'origin-allowed' });
      },
    );
    api.route(
      {
        ...all,
        method: 'delete',
        summary: 'Withdraw the approval of a private origin, or decline the requests for it',
        query: originBodySchema,
      },
      ({ query }) => removeOrigin(context, query.origin),
    );
    api.route(
      {
        method: 'post',
        path: '/allowed-origins/requests',
        summary: 'Ask the administrators to allow a private origin',
        access: 'user',
        body: originBodySchema,
      },
      ({ caller, body }) => requestOrigin(context, caller.user.id, body.origin),
    );
  },
};
