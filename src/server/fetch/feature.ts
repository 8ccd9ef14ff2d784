import { MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import {
  fetchRequestSchema,
  fetchResultSchema,
  iconRequestSchema,
  iconResultSchema,
} from '../../protocol/fetch.ts';
import type { Feature } from '../feature.ts';
import { getErrorOrigin } from '../outbound/errors.ts';
import type { FetchContext } from './relay.ts';
import { createRequestPool } from './request-pool.ts';
import { MIGRATIONS } from './tables.ts';

/**
 * Reads other sites for `ctx.fetch` and `ctx.fetchIcon`. What they send travels inside JSON, so no browser can take
 * it for a page or a script of the desktop's origin.
 */
export const fetchRelay: Feature = {
  name: 'fetch',
  migrations: MIGRATIONS,
  addRoutes(api, context) {
    const { limits } = context.config;
    let loading: Promise<FetchContext> | undefined;
    function load(): Promise<FetchContext> {
      loading ??= import('../outbound/client.ts').then(({ createOutboundClient }) => ({
        ...context,
        send: createOutboundClient(context),
        pool: createRequestPool(limits.concurrentFetches),
      }));
      return loading;
    }

    api.route(
      {
        method: 'post',
        path: '/fetch',
        summary: 'Send a request to another site, through your cache and with your credentials',
        access: 'user',
        body: fetchRequestSchema,
        maxBodyBytes: Math.ceil((limits.fetchRequestBytes * 4) / 3) + MIB,
        response: fetchResultSchema,
      },
      async ({ caller, body, http }) => {
        const { relayRequest } = await import('./relay.ts');
        try {
          const reply = await relayRequest(await load(), caller.user.id, body, http.req.raw.signal);
          return { ok: true as const, reply };
        } catch (error) {
          if (!(error instanceof DeskshopError)) throw error;
          const { code, message } = error;
          return { ok: false as const, error: { code, message, origin: getErrorOrigin(error) } };
        }
      },
    );

    api.route(
      {
        method: 'post',
        path: '/fetch/icon',
        summary: "Find a site's icon",
        access: 'user',
        body: iconRequestSchema,
        response: iconResultSchema,
        isRepeatable: true,
      },
      async ({ caller, body }) => {
        const { readSiteIcon } = await import('./icons.ts');
        return { dataUrl: await readSiteIcon(await load(), caller.user.id, body.origin) };
      },
    );
  },
};
