import * as z from 'zod';
import { LIMITS } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import { recordSize } from '../../common/record-size.ts';
import { spacePrefix } from '../../protocol/data-keys.ts';
import type { Database } from '../database/database.ts';
import type { Feature } from '../feature.ts';
import { parseJson } from '../http/body.ts';
import { hashText } from '../sync/keys.ts';
import { type RecordRow, readRecords, writeEdits } from '../sync/records.ts';
import { fromColumn } from '../sync/rows.ts';
import { editStream, requireStream } from '../sync/streams.ts';
import { findSpace } from './cards.ts';

const ROUTE = { path: '/data/{slug}/{key}', query: z.object({ card: z.string().optional() }) } as const;

interface Target {
  params: { slug: string; key: string };
  query: { card?: string };
}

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
      async (request) => {
        const { previous } = await findRecord(context.db, requireStream(request.caller), request);
        const text = fromColumn(previous?.text_json ?? null);
        if (text === null)
          throw new DeskshopError('not_found', `The card has no value for "${request.params.key}".`);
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
        const { caller, params } = request;
        const text = JSON.stringify(parseJson(await request.readBody(), limits.jsonDepth, limits.jsonItems));
        await editStream(context, caller, requireStream(caller), async (transaction) => {
          const { trx, stream } = transaction;
          const record = await findRecord(trx, stream.id, request);
          const growth = recordSize(params.key, text) - (record.previous?.length ?? 0);
          if (growth > 0 && (await readBundleUsage(trx, stream.id, params.slug)) + growth > LIMITS.dataLength)
            throw new DeskshopError(
              'quota_exceeded',
              `The 10 MiB of "${params.slug}" are full. Delete some of its data.`,
            );
          await writeEdits(transaction, [{ ...record, text }]);
        });
      },
    );
    api.route(
      { ...ROUTE, method: 'delete', summary: "Remove a value of a card's storage", access: 'data' },
      (request) =>
        editStream(context, request.caller, requireStream(request.caller), async (transaction) => {
          const record = await findRecord(transaction.trx, transaction.stream.id, request);
          await writeEdits(transaction, [{ ...record, text: null }]);
        }),
    );
  },
};

async function findRecord(
  db: Database,
  streamId: string,
  { params, query }: Target,
): Promise<{ key: string; previous: RecordRow | undefined }> {
  const key = spacePrefix(params.slug, await findSpace(db, streamId, params.slug, query.card)) + params.key;
  return { key, previous: (await readRecords(db, streamId, [key])).get(key) };
}

async function readBundleUsage(db: Database, streamId: string, slug: string): Promise<number> {
  const { length } = await db
    .selectFrom('records')
    .select(({ fn }) => fn.sum<number | null>('length').as('length'))
    .where((where) => where.and({ stream_id: streamId, collection: hashText(slug) }))
    .executeTakeFirstOrThrow();
  return length ?? 0;
}
