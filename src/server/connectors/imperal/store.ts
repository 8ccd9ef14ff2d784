// `ctx.store`: collections of JSON documents, per user.
import { createHash, randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { DeskshopError } from '../../../common/errors.ts';
import type { Json } from '../../../common/json.ts';
import type { StoredRecord } from '../connector.ts';
import { json } from './protocol.ts';
import { createRoutes, type Routes, readBody } from './routes.ts';
import { readRecordValue, type Scope, toRecordValue } from './scope.ts';

type Fields = Record<string, Json>;

interface Document {
  id: string;
  data: Fields;
  created_at: string;
  updated_at: string;
  etag: string;
}

const fields = z.record(z.string(), json);
const querySchema = z.object({
  where: fields.default({}),
  order_by: z.string().nullish(),
  limit: z.int().min(0).default(100),
});

/** The prefix keeps an extension's collections apart from the server's own records about it. */
const toCollection = (name: string): string => `store:${name}`;

function toDocument(record: StoredRecord): Document {
  const { data } = readRecordValue<{ data: Fields }>(record);
  return {
    id: record.id,
    data,
    created_at: new Date(record.createdAt).toISOString(),
    updated_at: new Date(record.updatedAt).toISOString(),
    etag: createHash('sha256').update(JSON.stringify(data)).digest('hex').slice(0, 32),
  };
}

/** A field of the data takes precedence over the document's own of that name. */
function readField(document: Document, name: string): Json {
  if (Object.hasOwn(document.data, name)) return document.data[name] ?? null;
  return name === 'id' || name === 'created_at' || name === 'updated_at' ? document[name] : null;
}

/** Missing values come first, then numbers, then everything else as text. */
function compare(a: Json, b: Json): number {
  const rank = (value: Json): number => (value === null ? 0 : typeof value === 'number' ? 1 : 2);
  if (rank(a) !== rank(b)) return rank(a) - rank(b);
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return Number(String(a) > String(b)) - Number(String(a) < String(b));
}

async function find({ records }: Scope, collection: string, where: Fields): Promise<Document[]> {
  const conditions = Object.entries(where);
  const operator = conditions
    .flatMap(([name, value]) => [name, ...Object.keys(Object(value))])
    .find((key) => key[0] === '$');
  if (operator)
    throw new DeskshopError(
      'not_available',
      `The store compares only for equality, and has no "${operator}".`,
    );
  return (await records.list(toCollection(collection)))
    .map(toDocument)
    .filter((document) =>
      conditions.every(([name, value]) => isDeepStrictEqual(readField(document, name), value)),
    );
}

export function createStoreRoutes(): Routes {
  return createRoutes()
    .post('/', async (c) => {
      const { collection, data } = await readBody(
        c,
        z.object({ collection: z.string().min(1), data: fields }),
      );
      const record = await c.env.records.update(toCollection(collection), randomUUID(), () =>
        toRecordValue({ data }),
      );
      return c.json<object>(toDocument(record));
    })
    .post('/:collection/query', async (c) => {
      const { where, order_by: order, limit } = await readBody(c, querySchema);
      const found = await find(c.env, c.req.param('collection'), where);
      const field = order?.replace(/^-/, '');
      if (field) found.sort((a, b) => compare(readField(a, field), readField(b, field)));
      if (order?.startsWith('-')) found.reverse();
      return c.json<object>({
        data: found.slice(0, limit),
        has_more: found.length > limit,
        total: found.length,
      });
    })
    .post('/:collection/count', async (c) => {
      const { where } = await readBody(c, querySchema);
      return c.json({ count: (await find(c.env, c.req.param('collection'), where)).length });
    })
    .get('/:collection/:id{.*}', async (c) => {
      const { collection, id } = c.req.param();
      const record = id && (await c.env.records.get(toCollection(collection), id));
      return record ? c.json<object>(toDocument(record)) : c.json({}, 404);
    })
    .patch('/:collection/:id', async (c) => {
      const { collection, id } = c.req.param();
      const body = await readBody(c, z.object({ data: fields, if_match: z.string().optional() }));
      let currentEtag: string | undefined;
      try {
        const record = await c.env.records.update(toCollection(collection), id, (current) => {
          if (!current) throw new DeskshopError('not_found', `"${collection}" has no record "${id}".`);
          const { data, etag } = toDocument(current);
          if (!body.if_match || body.if_match === etag)
            return toRecordValue({ data: { ...data, ...body.data } });
          currentEtag = etag;
          throw new DeskshopError('conflict', 'The record has changed.');
        });
        return c.json<object>(toDocument(record));
      } catch (error) {
        if (currentEtag) return c.json({ current_etag: currentEtag }, 409);
        throw error;
      }
    })
    .delete('/:collection/:id{.*}', async (c) => {
      const { collection, id } = c.req.param();
      return c.json({}, id && (await c.env.records.delete(toCollection(collection), id)) ? 200 : 404);
    });
}
