import * as z from 'zod';
import { fileContentSchema, fileListSchema } from '../../protocol/extensions.ts';
import type { Feature } from '../feature.ts';
import { withShortErrors } from '../http/api.ts';
import { apiError } from '../http/errors.ts';
import {
  deleteFile,
  fromFileContent,
  listFiles,
  missingFileError,
  readFile,
  toEntries,
  toFileContent,
  writeFile,
} from './files.ts';
import { HOME, requireHomePath } from './paths.ts';
import { MIGRATIONS } from './tables.ts';

export const pathQuerySchema = z.object({ path: z.string({ error: 'path query param required' }) });
const folderQuerySchema = z.object({ path: z.string().default('') });
const searchQuerySchema = folderQuerySchema.extend({
  q: z.string({ error: 'q is required' }).min(2, 'query too short (min 2 chars)'),
});

/** The files that an account's extensions are made of. */
export const files: Feature = {
  name: 'files',
  migrations: MIGRATIONS,
  addRoutes(plainApi, context) {
    const api = withShortErrors(plainApi);
    const { db, config } = context;
    const get = { method: 'get', access: 'user' } as const;
    const file = { path: '/filesystem/file', access: 'user', query: pathQuerySchema } as const;

    api.route(
      {
        ...get,
        path: '/filesystem/ls',
        summary: "List a folder of the account's own files",
        query: folderQuerySchema,
        response: fileListSchema,
      },
      async ({ caller, query }) => {
        const folder = requireHomePath(query.path);
        const paths = (await listFiles(db, caller.user.id, folder)).map(({ path }) => path);
        if (folder && paths.length === 0)
          throw apiError('not_found', 'path not found', `There is no folder "${folder}".`);
        return { root: folder ? `${HOME}/${folder}` : HOME, files: toEntries(folder, paths) };
      },
    );

    api.route(
      {
        ...get,
        path: '/filesystem/search',
        summary: "Find the account's files by a part of their path",
        query: searchQuerySchema,
        response: z.object({ results: z.array(z.string()) }),
      },
      async ({ caller, query }) => {
        const entries = await listFiles(db, caller.user.id, requireHomePath(query.path));
        const matches = entries.filter(({ path }) => path.toLowerCase().includes(query.q.toLowerCase()));
        return { results: matches.map(({ path }) => `${HOME}/${path}`) };
      },
    );

    api.route(
      { ...file, method: 'get', summary: "Read one of the account's files", response: fileContentSchema },
      async ({ caller, query }) => {
        const bytes = await readFile(db, caller.user.id, requireHomePath(query.path));
        if (!bytes) throw missingFileError(query.path);
        return toFileContent(bytes);
      },
    );

    api.route(
      {
        ...file,
        method: 'put',
        summary: "Write one of the account's files",
        body: fileContentSchema,
        maxBodyBytes: config.limits.extensionBytes,
      },
      ({ caller, query, body }) =>
        writeFile(context, caller.user.id, requireHomePath(query.path), fromFileContent(body)),
    );

    api.route(
      { ...file, method: 'delete', summary: "Delete one of the account's files" },
      ({ caller, query }) => deleteFile(context, caller.user.id, requireHomePath(query.path)),
    );
  },
};
