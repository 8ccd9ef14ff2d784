import * as z from 'zod';
import { LIMITS } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Feature } from '../feature.ts';
import { parseJson } from '../http/body.ts';
import { fromColumn } from '../sync/rows.ts';
import { editStream, requireStream } from '../sync/streams.ts';
import { findRecord, writeValue } from './values.ts';

const ROUTE = { path: '/data/{slug}/{key}', query: z.object({ card: z.string().optional() }) } as const;

/** Lets a script read and write what a widget sees in `ctx.storage`. */
export const data: Feature = {
  name: 'data',
  addRoutes(api, context) {
    const { limits } = context.config;
    api.route(
      {
        ...ROUTE,
        method: 'get',
        summary: "Read a value of a card's storage",
        access: 'data:read',
        rawResponse: 'application/json',
      },
      async ({ caller, params, query }) => {
        const { previous } = await findRecord(context.db, requireStream(caller), { ...params, ...query });
        const text = fromColumn(previous?.text_json ?? null);
        if (text === null) throw new DeskshopError('not_found', `The card has no value for "${params.key}".`);
        return new Response(text, { headers: { 'Content-Type': 'application/json' } });
      },
    );
    api.route(
      {
        ...ROUTE,
        method: 'put',
        summary: "Set a value of a card's storage. The body is JSON, whatever its content type.",
        access: 'data',
        rawBody: 'application/json',
        maxBodyBytes: LIMITS.dataLength,
      },
      async (request) => {
        const { caller, params, query } = request;
        const text = JSON.stringify(parseJson(await request.readBody(), limits.jsonDepth, limits.jsonItems));
        await editStream(context, caller, requireStream(caller), (transaction) =>
          writeValue(transaction, { ...params, ...query }, text),
        );
      },
    );
    api.route(
      { ...ROUTE, method: 'delete', summary: "Remove a value of a card's storage", access: 'data' },
      ({ caller, params, query }) =>
        editStream(context, caller, requireStream(caller), (transaction) =>
          writeValue(transaction, { ...params, ...query }, null),
        ),
    );
  },
};
