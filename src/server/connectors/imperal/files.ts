// `ctx.storage`: files, kept with the user's records. They have no URL.
import { createHash } from 'node:crypto';
import { DeskshopError } from '../../../common/errors.ts';
import { createRoutes, type Routes } from './routes.ts';
import { readRecordValue, toRecordValue } from './scope.ts';

const COLLECTION = 'files';

interface StoredFile {
  path: string;
  type: string;
  size: number;
  base64: string;
}

/** A path may be longer than a record's id. */
const toId = (path = ''): string => createHash('sha256').update(path).digest('hex');

export function createFileRoutes(): Routes {
  return createRoutes()
    .post('/upload', async (c) => {
      const { file, path } = await c.req.parseBody();
      if (!(file instanceof File) || typeof path !== 'string')
        throw new DeskshopError('invalid_arguments', 'An upload needs a path and data.');
      const { type, size } = file;
      const base64 = Buffer.from(await file.arrayBuffer()).toString('base64');
      const record = await c.env.records.update(COLLECTION, toId(path), () =>
        toRecordValue({ path, type, size, base64 }),
      );
      return c.json({ size, created_at: new Date(record.createdAt).toISOString() });
    })
    .get('/download', async (c) => {
      const record = await c.env.records.get(COLLECTION, toId(c.req.query('path')));
      return record
        ? c.body(Buffer.from(readRecordValue<StoredFile>(record).base64, 'base64'))
        : c.json({}, 404);
    })
    .get('/list', async (c) => {
      const files = (await c.env.records.list(COLLECTION)).map((record) => {
        const { path, type, size } = readRecordValue<StoredFile>(record);
        return { path, size, content_type: type, created_at: new Date(record.createdAt).toISOString() };
      });
      return c.json({ files: files.filter(({ path }) => path.startsWith(c.req.query('prefix') ?? '')) });
    })
    .delete('/', async (c) =>
      c.json({}, (await c.env.records.delete(COLLECTION, toId(c.req.query('path')))) ? 200 : 404),
    );
}
