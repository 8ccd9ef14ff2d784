// `ctx.cache`. It is kept with the user's records, so that every node sees an entry and its deletion.
import * as z from 'zod';
import type { Json } from '../../../common/json.ts';
import { json } from './protocol.ts';
import { createRoutes, type Routes, readBody } from './routes.ts';
import { readRecordValue, toRecordValue } from './scope.ts';

const COLLECTION = 'cache';
const ENTRY = '/:app/:user/:key{.+}';
const MAX_ENTRIES = 100;
const entrySchema = z.object({ envelope: json, ttl_seconds: z.number().min(1).max(300) });

interface Entry {
  envelope: Json;
  expiresAt: number;
}

export function createCacheRoutes(now: () => number): Routes {
  return createRoutes()
    .get(ENTRY, async (c) => {
      const record = await c.env.records.get(COLLECTION, c.req.param('key'));
      const entry = record && readRecordValue<Entry>(record);
      return entry && entry.expiresAt > now() ? c.json<object>(Object(entry.envelope)) : c.json({}, 404);
    })
    .put(ENTRY, async (c) => {
      const { records } = c.env;
      const { envelope, ttl_seconds: ttl } = await readBody(c, entrySchema);
      for (const [age, record] of (await records.list(COLLECTION)).reverse().entries()) {
        if (age >= MAX_ENTRIES - 1 || readRecordValue<Entry>(record).expiresAt <= now())
          await records.delete(COLLECTION, record.id);
      }
      await records.update(COLLECTION, c.req.param('key'), () =>
        toRecordValue({ envelope, expiresAt: now() + ttl * 1000 }),
      );
      return c.json({});
    })
    .delete(ENTRY, async (c) =>
      c.json({}, (await c.env.records.delete(COLLECTION, c.req.param('key'))) ? 200 : 404),
    );
}
